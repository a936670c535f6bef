import flash.display.MovieClip;

/** A HUD that lays itself out through a helper, as the ActionScript 3 menus of games do. */
@:keep
class Hud extends MovieClip {
	public var bar:MovieClip;
	public var badge:MovieClip;

	public function new() {
		super();
		pin(bar, 400, 300);
	}

	static function pin(clip:MovieClip, x:Float, y:Float):Void {
		clip.x = x;
		clip.y = y;
	}
}
