//! Everything that the user can ask for, grouped by the part of the state that does it.

use ratatui::layout::Position;

use super::export::ExportKind;
use crate::grid::{Point, Side};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Playback(PlaybackAction),
    Display(DisplayAction),
    Brush(BrushAction),
    ChangeOption(OptionChange),
    Export(ExportKind),
    NewSeed,
    Undo,
    Redo,
    ToggleHelp,
    ToggleBrowser,
    TogglePicker,
    ToggleCensus,
    ToggleWarnings,
    OpenPrompt,
    /// Starts typing a filter, in the browser.
    Filter,
    /// For an overlay that takes text.
    Text(TextAction),
    /// For an open overlay.
    Click(Position),
    /// Closes the overlay, or else hides the cursor, or else quits.
    Close,
    Quit,
    /// Quits as if by SIGINT, which a terminal in raw mode does not send.
    Interrupt,
    Suspend,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlaybackAction {
    TogglePause,
    ToggleLoop,
    Slower,
    Faster,
    StepBack,
    StepForward,
    ScrubBack,
    ScrubForward,
    GoToStart,
    GoToEnd,
    GoToStep(u64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DisplayAction {
    ToggleEntropy,
    ToggleGlyphs,
    /// Goes on to real pixels, sextants or half blocks.
    SwitchGraphics,
    ToggleHighlights,
    TogglePanels,
    ZoomIn,
    ZoomOut,
    Fit,
    Pan(Side),
    /// Takes hold of the plane at this cell of the window.
    Grab(Point),
    /// Moves what was grabbed to this cell.
    Drag(Point),
    /// Pans just far enough to show the cursor.
    RevealCursor,
    /// Turns a 3D map by a quarter.
    Turn,
    /// Cuts a 3D map to the next layer down.
    LayerDown,
    /// Cuts a 3D map to the next layer up.
    LayerUp,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BrushAction {
    /// Moves the cursor by one cell. An open overlay takes this to scroll or to select.
    Move(Side),
    MoveTo(Point),
    /// Chooses the symbol with this index.
    Choose(u16),
    NextSymbol,
    PreviousSymbol,
    Shrink,
    Grow,
    /// Pins the chosen symbol under the brush. The browser takes this to open its selection.
    Pin,
    TogglePainting,
    Erase,
    EraseAt(Point),
    ClearPins,
}

/// A step from an option's present value to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OptionChange {
    LargerPatterns,
    SmallerPatterns,
    NextSymmetry,
    NextWrap,
    NextTransitions,
    NextOrder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextAction {
    Type(char),
    Backspace,
    Clear,
}
