#pragma once

#include "core/model/change.h"
#include "core/presets/preset_index.h"

#include <QTimer>

namespace rackpanel {

class Rack;

/// What a recall of one preset would come to on the rack as it is set up.
struct PresetSummary
{
    QString name;
    /// Why it cannot be recalled; empty if it can.
    QString trouble;
    bool isSequence = false;
    /// See lastingChanges().
    QList<Change> changes;
    QStringList devices;
};

/// Works out the summaries of a rack's presets. Hundreds of large ones would stall the rack's
/// loop, so it takes a few in each turn.
class PresetSummaries : public QObject
{
    Q_OBJECT

public:
    explicit PresetSummaries(Rack &rack);

    /// By name. Until an update has ended, some are from before it.
    const QList<PresetSummary> &all() const { return m_all; }
    /// Starts anew. For most racks it has ended when this returns, and then there is no signal.
    void update();

signals:
    void updatedLater();

private:
    /// Returns whether it has ended.
    bool proceed();

    Rack &m_rack;
    QList<PresetSummary> m_all;
    /// What the update under way goes by, and has made.
    PresetIndex m_presets;
    QList<PresetSummary> m_next;
    QTimer m_nextTurn;
};

} // namespace rackpanel
