//! `swfgeom at`

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::{Context, Result};
use swfgeom::Document;
use swfgeom::draw::{Artist, Hit};
use swfgeom::geom::Vec2;
use swfgeom::scene::{Moment, Object, Path, Scene};

use super::open::{OpenArgs, name_of};
use super::output::table::Table;
use super::output::{Format, OutputArgs, terminal};
use super::select::SceneArgs;
use super::values;

/// List the objects at a point, topmost first, by their real outlines and masks
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  swfgeom at hud.swf \"150,75\"
  swfgeom at hud.swf \"480,160\" --frame alert --parents
  swfgeom at hud.swf \"0,0\" Radar:")]
pub struct At {
    /// A SWF or GFX file; `-` is standard input
    file: PathBuf,
    /// The point, on the stage
    #[arg(value_name = "X,Y", allow_hyphen_values = true)]
    point: String,
    /// Look only in this object, or in this symbol (`Name:` or `12:`)
    #[arg(default_value = "/", hide_default_value = true)]
    path: Path,
    /// Also list the sprites and buttons that contain them
    #[arg(long)]
    parents: bool,
    /// Also list masks, the parts that they cut away, and hidden objects
    #[arg(long)]
    hidden: bool,
    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    open: OpenArgs,
}

impl At {
    pub fn run(&self) -> Result<()> {
        let point = values::point(self.output.unit.notation(), &self.point)?;
        self.print(&self.open.document(&self.file)?, point).with_context(|| name_of(&self.file))
    }

    fn print(&self, document: &Document, point: Vec2) -> Result<()> {
        let playback = self.scene.play(document, &self.path, None)?;
        let within = playback.scene().find(&self.path)?;
        let artist = document.artist();
        let hits = if self.hidden {
            artist.touching(within, point)
        } else {
            seen_at(&artist, within, point)
        };
        let objects = self.objects_to_list(&hits);

        let (encoder, mut output) = self.output.start();
        let mut bytes = Vec::new();
        let mut table = Table::new(&["path", "kind", ">id", ">own x", ">own y"]);
        for object in &objects {
            let path = object.path().to_string();
            let local = object.world().to_matrix().inverse().unwrap_or_default() * point;
            if self.output.format == Format::Table {
                table.push([
                    path,
                    object.kind().to_string(),
                    object.id().map(|id| id.to_string()).unwrap_or_default(),
                    self.output.unit.show(local.x),
                    self.output.unit.show(local.y),
                ]);
            } else {
                encoder.row(&mut bytes, |row| {
                    row.path("path", &path)
                        .value("depths", object.depths())
                        .whole("id", object.id())
                        .text("name", object.name().map(|name| name.decode()).as_deref())
                        .text("kind", Some(object.kind().name()))
                        .point("point", local)
                        .bounds("bounds", object.bounds());
                });
            }
        }
        if objects.is_empty() {
            terminal::note(self.explain_miss(document, playback.scene(), within, point));
        } else if self.output.format == Format::Table {
            table.write(&mut bytes);
        }
        output.write(&bytes)?;
        Ok(output.finish()?)
    }

    /// Says why nothing is drawn at the point, and what would show something.
    fn explain_miss(
        &self,
        document: &Document,
        scene: &Scene<'_>,
        within: Object<'_>,
        point: Vec2,
    ) -> String {
        let artist = document.artist();
        let lead = self.describe_miss(document, scene, point);
        let revealing = Moment::default().with_reveal(true);
        if !self.scene.reveal
            && let Ok(revealed) = document.library().scene(&self.path, &revealing)
            && let Ok(within) = revealed.find(&self.path)
            && let Some(hit) = seen_at(&artist, within, point).first()
        {
            let path = hit.object.path();
            return format!(
                "{lead}; `{path}` shows there on another frame of {}, so add --reveal",
                timeline_that_differs(hit.object, scene)
            );
        }
        if let Some(hit) = artist.touching(within, point).first() {
            let path = hit.object.path();
            return format!(
                "{lead}; `{path}` is there, but is transparent, a mask or masked away; --hidden \
                 lists such objects"
            );
        }
        let shown = within.perceptible_bounds();
        if shown.is_empty() {
            return format!(
                "{lead}; nothing shows anywhere else either, and `swfgeom tree` says what there is"
            );
        }
        format!(
            "{lead}; what does show lies within {}, and `swfgeom draw --boxes` shows where",
            self.output.unit.show_bounds(shown)
        )
    }

    /// Says that nothing is drawn at the point, on which frame, and whether it is off the stage.
    fn describe_miss(&self, document: &Document, scene: &Scene<'_>, point: Vec2) -> String {
        let root = scene.root().symbol();
        let mut text = String::from("nothing is drawn there");
        if root.frames() > 1 || scene.frame() > 1 {
            text += &format!(" on frame {}", scene.frame());
        }
        let stage = document.movie().stage();
        if root.is_main()
            && let Some([left, top, right, bottom]) = stage.to_pixels()
            && !((left..=right).contains(&point.x) && (top..=bottom).contains(&point.y))
        {
            let stage = self.output.unit.show_bounds(stage);
            text += &format!(", and the point is off the stage, which is {stage}");
        }
        text
    }

    /// The objects that were hit. With `--parents`, each is followed by those that contain it.
    fn objects_to_list<'a>(&self, hits: &[Hit<'a>]) -> Vec<Object<'a>> {
        let mut objects = Vec::new();
        for hit in hits {
            objects.push(hit.object);
            if self.parents {
                let ancestors = hit.object.lineage().skip(1);
                objects.extend(ancestors.filter(|ancestor| ancestor.parent().is_some()));
            }
        }
        let mut seen = HashSet::new();
        objects.retain(|object| seen.insert(object.index()));
        objects
    }
}

/// Returns the hits at a point, without the objects that are too faint to be seen.
fn seen_at<'a>(artist: &Artist<'_>, within: Object<'a>, point: Vec2) -> Vec<Hit<'a>> {
    let mut hits = artist.hits(within, point);
    hits.retain(|hit| hit.object.is_perceptible());
    hits
}

/// Names the outermost timeline above a revealed object that is on another frame in `scene`.
fn timeline_that_differs(revealed: Object<'_>, scene: &Scene<'_>) -> String {
    let differs =
        |clip: &Object<'_>| scene.find(&clip.path()).is_ok_and(|same| same.frame() != clip.frame());
    match revealed.lineage().filter(differs).last() {
        Some(clip) if clip.parent().is_some() => format!("the clip `{}`", clip.path()),
        Some(root) => root.symbol().to_string(),
        None => "its mask".into(),
    }
}
