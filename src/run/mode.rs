//! The three kinds of map: a finite one, an endless one, and a rectangle of the unbounded plane.

use std::sync::Arc;

use super::endless::Endless;
use super::instance::{Extent, Instance, asked_size};
use super::plane::Plane;
use crate::error::Result;
use crate::grid::{Grid, Size};
use crate::model::Template;
use crate::settings::Position;
use crate::spec::Spec;
use crate::timer::Timer;

/// A `Spec` that is prepared for one kind and size of map. Clones share the preparation.
#[derive(Clone)]
pub enum Mode {
    /// A map of a fixed size, which is solved as a whole.
    Finite(Arc<Instance>),
    /// A map that has no bottom, which is solved one band at a time.
    Endless(Arc<Endless>),
    /// The rectangle of the plane whose top left cell is `corner`.
    Plane { plane: Arc<Plane>, corner: Position },
}

/// What the command or the view asks for, beyond what the options say.
#[derive(Clone, Copy, Debug, Default)]
pub struct ModeRequest {
    pub is_endless: bool,
    /// The size to use if neither an option nor a template gives one.
    pub fallback_size: Option<Size>,
}

impl Mode {
    /// Prepares the map that the options of `spec` and the `request` ask for.
    pub fn new(
        spec: &Arc<Spec>,
        template: Option<Arc<Template>>,
        request: ModeRequest,
        timer: Timer,
    ) -> Result<Self> {
        if request.is_endless {
            Endless::check_options(spec, template.is_some())?;
        }
        let fallback_size = request.fallback_size.unwrap_or(spec.model.default_size());
        let mut size = asked_size(spec, template.as_deref())?.unwrap_or(fallback_size);
        if request.is_endless {
            size.height = fallback_size.height;
        }

        let extent = Extent::checked(spec, size, template, spec.given.span("size"))?;
        if request.is_endless {
            return Ok(Self::Endless(Arc::new(Endless::new(spec, extent, timer)?)));
        }
        Self::with_extent(spec, extent, timer)
    }

    /// Prepares maps of `size` that complete `template`, whatever size and template the options
    /// name. A `template` must have that size.
    pub fn of_size(
        spec: &Arc<Spec>,
        size: Size,
        template: Option<Arc<Template>>,
        timer: Timer,
    ) -> Result<Self> {
        Self::with_extent(spec, Extent::checked(spec, size, template, None)?, timer)
    }

    fn with_extent(spec: &Arc<Spec>, extent: Extent, timer: Timer) -> Result<Self> {
        if spec.model.is_3d() {
            spec.given.check_3d()?;
        }
        spec.given.check_improve(&spec.settings, &spec.rules)?;

        let Some(corner) = spec.settings.at else {
            return Ok(Self::Finite(Arc::new(Instance::new(spec, extent, timer)?)));
        };
        let plane = Arc::new(Plane::for_rectangle(spec, &extent, corner)?);
        Ok(Self::Plane { plane, corner })
    }

    /// Returns the grid of the map's cells. For an endless map, that is a window on its top.
    pub fn cells(&self) -> Grid {
        match self {
            Self::Finite(instance) => instance.layout.cells,
            Self::Endless(endless) => endless.window.layout.cells,
            Self::Plane { plane, .. } => plane.layout.cells,
        }
    }

    pub fn finite(&self) -> Option<&Arc<Instance>> {
        match self {
            Self::Finite(instance) => Some(instance),
            Self::Endless(_) | Self::Plane { .. } => None,
        }
    }
}
