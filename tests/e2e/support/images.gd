extends ResourceFormatLoader
## Godot's web runtime has no importer, so this reads the images as the editor would import them.


func _get_recognized_extensions() -> PackedStringArray:
	return PackedStringArray(["png", "svg"])


func _handles_type(type: StringName) -> bool:
	return type == &"Texture2D"


func _load(path: String, _original: String, _threads: bool, _cache: int) -> Variant:
	var image := Image.new()
	if path.ends_with(".svg"):
		image.load_svg_from_buffer(FileAccess.get_file_as_bytes(path))
	else:
		image.load_png_from_buffer(FileAccess.get_file_as_bytes(path))
	image.fix_alpha_edges()
	return ImageTexture.create_from_image(image)
