#pragma once

#include "core/config/rack_config.h"
#include "core/model/stage.h"
#include "core/presets/preset_index.h"

#include <QCoreApplication>
#include <QMap>

namespace rackpanel::ui {

/// Keeps the stage from outliving what it was made from, so that Take sends nothing that the
/// user has since deleted or changed.
class StagedPresets
{
    Q_DECLARE_TR_FUNCTIONS(rackpanel::ui::StagedPresets)

public:
    explicit StagedPresets(Stage &stage) : m_stage(stage) {}

    void remember(const Preset &preset, const Request &request);
    /// Unstages each preset that is gone or would now do something else, and each change that no
    /// longer fits the rack. Returns what to tell the user.
    QStringList dropOutdated(const RackConfig &rack, const PresetIndex &presets);

private:
    struct Staged
    {
        QString name;
        Request request;
    };

    Stage &m_stage;
    /// By the file's path.
    QMap<QString, Staged> m_staged;
};

} // namespace rackpanel::ui
