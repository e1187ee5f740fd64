//! The actions that the user can take in the live view, grouped by the component that handles them.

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
    /// Starts typing a text that filters the browser's list of inputs.
    Filter,
    /// Edits the text of the open overlay, such as the prompt or the browser's filter.
    Text(TextAction),
    /// Reports a mouse click at this screen position to the open overlay.
    Click(Position),
    /// Closes the open overlay. If no overlay is open it hides the cursor, and if the cursor is
    /// hidden too it quits.
    Close,
    Quit,
    /// Quits as SIGINT would. A terminal in raw mode sends Ctrl-C as a key, and not as that signal.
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
    /// Switches to the next way of drawing pictures: real pixels, sextants or half blocks.
    SwitchGraphics,
    ToggleHighlights,
    TogglePanels,
    ZoomIn,
    ZoomOut,
    Fit,
    Pan(Side),
    /// Starts dragging the unbounded plane with the mouse, at this cell of the visible map.
    Grab(Point),
    /// Scrolls the unbounded plane so that the cell that the mouse grabbed moves to this cell of
    /// the visible map.
    Drag(Point),
    /// Pans just far enough to show the cursor.
    RevealCursor,
    /// Rotates the view of a 3D map by 90 degrees.
    Turn,
    /// Shows a single layer of a 3D map: the layer below the current one.
    LayerDown,
    /// Shows a single layer of a 3D map: the layer above the current one.
    LayerUp,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BrushAction {
    /// Moves the cursor by one cell. While an overlay is open, it scrolls the overlay or moves its
    /// selection instead.
    Move(Side),
    MoveTo(Point),
    /// Makes the brush paint with the symbol that has this index.
    Choose(u16),
    NextSymbol,
    PreviousSymbol,
    Shrink,
    Grow,
    /// Pins the chosen symbol in the cells under the brush. While the browser is open, it opens the
    /// selected input instead.
    Pin,
    TogglePainting,
    Erase,
    EraseAt(Point),
    ClearPins,
}

/// A change that one key press makes to an option, such as going to the next symmetry.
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
