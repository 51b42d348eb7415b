#pragma once

#include "core/model/change.h"

namespace rackpanel {

struct UndoRequest
{
    enum class Direction { Undo, Redo };
    /// What to do if the step would switch relays.
    enum class Relays { AskBeforeOn, Ask, Leave, Switch };

    Direction direction = Direction::Undo;
    Origin origin;
    Relays relays = Relays::AskBeforeOn;
    /// The step that the user was asked about, so that the answer applies to no other. 0 for any.
    quint64 step = 0;

    /// Whether the user has yet to agree to this change.
    bool lacksConsent(const Change &change) const
    {
        if (relays == Relays::AskBeforeOn)
            return change.mayPowerOn();
        return relays != Relays::Switch && !change.as<Route>();
    }
};

/// What the next undo or redo would take back or repeat.
struct UndoStep
{
    /// Empty if there is none.
    QString title;
    /// Higher for a step that was put on its stack later.
    quint64 order = 0;
};

struct UndoResult
{
    /// Why no step was taken.
    QString refusal;
    /// If not empty, nothing was done: the user must first agree to switch these relays.
    QStringList wouldSwitch;
    quint64 step = 0;
    /// What was not put back, and why. Locks and failures are in the report instead.
    QStringList leftAlone;
    Report report;
};

} // namespace rackpanel
