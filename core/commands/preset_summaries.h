#pragma once

#include "core/model/change.h"
#include "core/model/state.h"
#include "core/presets/preset_index.h"

#include <QSet>
#include <QTimer>

namespace rackpanel {

class Rack;

/// What recalling one preset would do, given the rack's configuration.
struct PresetSummary
{
    QString name;
    /// Why it cannot be recalled; empty if it can.
    QString trouble;
    QString group;
    bool confirm = false;
    bool isSequence = false;
    /// See lastingChanges().
    QList<Change> changes;
    QStringList devices;
    /// The delays and button modes among all its changes.
    QList<Change> settings;

    /// `unknownDevices` is the result of devicesOfUnknownState().
    bool isKnown(const QSet<QString> &unknownDevices) const;
};

QSet<QString> devicesOfUnknownState(const RackState &rack);

/// Computes the summaries of a rack's presets. Hundreds of large ones would block the event loop,
/// so it does a few in each turn.
class PresetSummaries : public QObject
{
    Q_OBJECT

public:
    explicit PresetSummaries(Rack &rack);

    /// In the order of the index. While an update runs, some entries are out of date.
    const QList<PresetSummary> &all() const { return m_all; }
    /// For most racks the update ends before this returns, and updatedLater() is not emitted.
    void update();

signals:
    void updatedLater();

private:
    /// Returns whether the update is complete.
    bool proceed();

    Rack &m_rack;
    QList<PresetSummary> m_all;
    /// The input of the update under way, and its results so far.
    PresetIndex m_presets;
    QList<PresetSummary> m_next;
    QTimer m_nextTurn;
};

} // namespace rackpanel
