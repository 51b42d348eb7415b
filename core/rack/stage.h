#pragma once

#include "core/rack/change.h"

#include <QObject>

namespace rackpanel {

/// Changes that are shown but not sent: those waiting for Take, or a preset being previewed.
class Stage : public QObject
{
    Q_OBJECT

public:
    const QList<Change> &changes() const { return m_changes; }
    /// What is staged for an output or relay, other than a setting.
    std::optional<Action> staged(const QString &device, int number) const;

    /// Each replaces what was staged for the same thing.
    void add(const QList<Change> &changes);
    void remove(const QString &device, int number);
    /// Empties the stage, and returns what was on it.
    QList<Change> take();

signals:
    void changed();

private:
    QList<Change> m_changes;
};

} // namespace rackpanel
