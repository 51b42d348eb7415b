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

/// A copy of a rack's state with summaries of its presets, for a service that reports them.
/// Hundreds of large presets would block the event loop, so it summarises a few in each turn.
class RackMirror : public QObject
{
    Q_OBJECT

public:
    struct Changes
    {
        /// Everything was copied anew, and the other members are not set.
        bool isAll = false;
        /// A preset's summary, or whether it is live, may have changed.
        bool affectsPresets = false;
        QSet<QString> devices;
    };

    explicit RackMirror(Rack &rack);

    /// Brings the copy up to date. For most racks the summaries are complete when this returns.
    Changes update();
    const RackState &state() const { return m_state; }
    /// In the order of the index. While they are being summarised, some are out of date.
    const QList<PresetSummary> &presets() const { return m_all; }

signals:
    /// update() has something to report.
    void changed();

private:
    /// Returns whether the summaries are complete.
    bool proceed();

    Rack &m_rack;
    RackState m_state;
    Changes m_changes{.isAll = true};
    QList<PresetSummary> m_all;
    /// The presets that are being summarised, and the results so far.
    PresetIndex m_presets;
    QList<PresetSummary> m_next;
    QTimer m_nextTurn;
};

} // namespace rackpanel
