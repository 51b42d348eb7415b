#pragma once

#include "core/rack/change.h"

#include <QObject>

#include <map>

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
    /// The device, the number, and which setting it is, if it is one.
    using Key = std::tuple<QString, int, std::optional<size_t>>;
    static Key keyOf(const Change &change);

    QList<Change> m_changes;
    /// Every cell that is painted asks, and a preset can stage thousands of changes.
    std::map<Key, qsizetype> m_places;
};

} // namespace rackpanel
