#pragma once

#include "core/commands/preset_summaries.h"

namespace rackpanel::mqtt {

/// Each preset's state, as TOPIC/preset/NAME gives it.
class PresetStates : public QObject
{
    Q_OBJECT

public:
    explicit PresetStates(Rack &rack);

    /// "running", "live", "idle" or "unknown", by the preset's name.
    QMap<QString, QByteArray> all();

signals:
    /// all() may give something else now.
    void changed();

private:
    Rack &m_rack;
    PresetSummaries m_summaries{m_rack};
    RackState m_state;
    QSet<QString> m_changedDevices;
    bool m_isAllChanged = true;
};

/// Includes the name that a broken file last had, so that a typo takes nothing away.
QStringList presetNames(const PresetIndex &presets);

} // namespace rackpanel::mqtt
