//! Plans the shaders and baked pictures that all the scenes of a project share.

use super::bake::Baking;
use super::effects::Effects;
use super::fades::Fades;
use crate::export::Error;
use crate::export::inventory::Inventory;

/// How a project shows the movie's effects.
pub(in crate::export) struct EffectPlan<'a> {
    pub(super) effects: Effects<'a>,
    pub(super) baking: Baking<'a>,
    pub(super) fades: Fades,
    /// What the user should know about the baked pictures.
    pub notes: Vec<String>,
}

impl<'a> EffectPlan<'a> {
    /// Plans the effects of an export. Fails if its root has no timeline.
    pub fn new(inventory: &Inventory<'a>) -> Result<Self, Error> {
        if !inventory.root.kind().has_timeline() {
            return Err(crate::scene::Error::NoTimeline(inventory.root.path()).into());
        }
        let effects = Effects::new(inventory);
        let baking = Baking::new(inventory, &effects)?;
        let fades = Fades::new(inventory)?;
        let notes = fades.note.iter().chain(&baking.notes).cloned().collect();
        Ok(Self { effects, baking, fades, notes })
    }
}
