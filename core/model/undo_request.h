#pragma once

#include "core/model/change.h"

namespace rackpanel {

/// A request to undo or redo one step.
struct UndoRequest
{
    enum class Direction { Undo, Redo };
    /// What to do if the step would switch relays on.
    enum class Relays { Ask, LeaveOff, SwitchOn };

    Direction direction = Direction::Undo;
    Origin origin;
    Relays relays = Relays::Ask;
    /// The step that the user was asked about, so that the answer applies to no other. 0 for any.
    quint64 step = 0;
};

struct UndoResult
{
    /// Why no step was taken.
    QString refusal;
    /// If any, no step was taken either: the user must be asked about these relays first.
    QStringList wouldPowerOn;
    quint64 step = 0;
    /// What was not put back, and why. Locks and failures are in the report instead.
    QStringList leftAlone;
    Report report;
};

} // namespace rackpanel
