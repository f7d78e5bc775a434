"""What a map draws, one layer a file. Put one on a map with `MapView.add_layer`."""
