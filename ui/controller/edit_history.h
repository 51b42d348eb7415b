#pragma once

#include "core/room/draft.h"
#include "core/seat/messages.h"

#include <QObject>

namespace rackpanel::ui {

class WindowController;

/// The edits that one window has made, in their order among the holder's undo steps.
class EditHistory : public QObject
{
    Q_OBJECT

public:
    using Direction = UndoRequest::Direction;

    struct Step
    {
        QString title;
        RoomEdit reversal;
        /// Numbers get other meanings, which the cables may not have.
        bool renumbers = false;
        /// The order of the holder's step that it lies on.
        quint64 order = 0;
    };

    explicit EditHistory(WindowController &controller);

    void record(const Step &step);
    /// For something that cannot be taken back, so that undo does not pass over it unseen.
    void recordLasting(const QString &title);
    /// Call this as the plan's edit ends.
    Step stepOf(const Plan &plan) const;
    /// The title of whatever comes next, be it an edit or the holder's step.
    QString nextTitle(Direction direction) const;
    /// Returns false, and does nothing, if the next step is the holder's.
    bool undoOrRedo(Direction direction, QWidget *window);

signals:
    void changed();

private:
    const UndoStep &holdersNext(Direction direction) const;
    bool isEditNext(Direction direction) const;
    void push(Direction direction, Step step);

    WindowController &m_controller;
    QMap<Direction, QList<Step>> m_steps;
};

} // namespace rackpanel::ui
