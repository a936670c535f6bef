//! `swfgeom at`

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::{Context, Result};
use swfgeom::Document;
use swfgeom::draw::Hit;
use swfgeom::geom::Vec2;
use swfgeom::scene::{Moment, Object, Path};

use super::open::{OpenArgs, name_of};
use super::output::table::Table;
use super::output::{Format, OutputArgs, terminal};
use super::select::SceneArgs;
use super::values;

/// List the objects at a point, topmost first, by their real outlines and masks
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  swfgeom at hud.swf 150,75
  swfgeom at hud.swf 480,160 --frame alert --parents
  swfgeom at hud.swf 0,0 Radar:")]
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
        let hits =
            if self.hidden { artist.touching(within, point) } else { artist.hits(within, point) };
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
            terminal::note(self.explain_miss(document, within, point, playback.scene().frame()));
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
        within: Object<'_>,
        point: Vec2,
        frame: u64,
    ) -> String {
        let artist = document.artist();
        let lead = format!("nothing is drawn there on frame {frame}");
        let revealing = Moment::default().with_reveal(true);
        if !self.scene.reveal
            && let Ok(revealed) = document.library().scene(&self.path, &revealing)
            && let Ok(within) = revealed.find(&self.path)
            && let Some(hit) = artist.hits(within, point).first()
        {
            let path = hit.object.path();
            return format!("{lead}, but `{path}` shows there on another; add --reveal");
        }
        if let Some(hit) = artist.touching(within, point).first() {
            let path = hit.object.path();
            return format!(
                "{lead}; `{path}` is there, but is transparent, a mask or masked away; --hidden \
                 lists such objects"
            );
        }
        let shown = within.visible_bounds();
        if shown.is_empty() {
            return format!("{lead}, or anywhere else; `swfgeom tree` says what there is");
        }
        format!(
            "{lead}; the point is in the movie's own pixels, and what shows covers {}; \
             `swfgeom draw --boxes` shows where",
            self.output.unit.show_bounds(shown)
        )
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
