#pragma once

#include "core/model/change.h"

namespace rackpanel {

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
    /// If not empty, nothing was done: the user must first agree to switch these relays on.
    QStringList wouldPowerOn;
    quint64 step = 0;
    /// What was not put back, and why. Locks and failures are in the report instead.
    QStringList leftAlone;
    Report report;
};

} // namespace rackpanel
