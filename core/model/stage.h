#pragma once

#include "core/model/change.h"

#include <QObject>

#include <functional>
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

    const QList<Request> &sequences() const { return m_sequences; }
    qsizetype size() const { return m_changes.size() + m_sequences.size(); }

    /// Both replace what was staged for the same thing, and drop any other staged sequence that
    /// sets it. They return the names of those sequences. `via` is that of the request which the
    /// changes come from.
    QStringList add(const QList<Change> &changes, const QString &via = {});
    QStringList addSequence(const Request &request);
    void remove(const QString &device, int number);
    /// Removes what is still staged of the request with that `via`, and puts back the changes that
    /// it had replaced. Returns whether there was any.
    bool removeVia(const QString &via);
    /// Returns how many changes it removed.
    qsizetype removeIf(const std::function<bool(const Change &)> &isUnwanted);
    /// Empties the stage, and returns the changes that were on it.
    QList<Change> take();

signals:
    void changed();

private:
    /// The device, the number, and which setting it is, if it is one.
    using Key = std::tuple<QString, int, std::optional<size_t>>;
    /// Every change that was staged for a thing, with its `via`. The last one counts.
    using History = std::map<Key, QList<std::pair<QString, Change>>>;
    static Key keyOf(const Change &change);

    QStringList dropSequencesThatSet(const QList<Change> &changes);
    void put(const Change &change, const QString &via);

    QList<Change> m_changes;
    QList<Request> m_sequences;
    /// Indexes into m_changes. Painting looks up every cell, and a preset can stage thousands.
    std::map<Key, qsizetype> m_places;
    History m_history;
    /// What each staged sequence has replaced, by its `via`.
    std::map<QString, History> m_replaced;
};

} // namespace rackpanel
