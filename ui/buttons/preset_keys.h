#pragma once

#include "ui/presets/preset_list.h"

namespace rackpanel::ui {

/// The presets as large keys. One press recalls, or in take mode stages.
class PresetKeys : public PresetList
{
    Q_OBJECT

public:
    explicit PresetKeys(WindowController &controller);

protected:
    void keyPressEvent(QKeyEvent *event) override;
    void mouseDoubleClickEvent(QMouseEvent *event) override;

private:
    void recall(const QModelIndex &index);
};

} // namespace rackpanel::ui
