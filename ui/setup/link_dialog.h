#pragma once

#include "ui/controller/device_handle.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/dialog.h"

namespace rackpanel::ui {

/// The health and timing of the link that a device is on.
class LinkDialog : public Dialog
{
    Q_OBJECT

public:
    LinkDialog(WindowController &controller, const QString &id, QWidget *parent);

private:
    void showHealth(const LineHealth &health);
    void showMachines();
    Result<> save();

    DeviceHandle m_handle;
    LineSettings m_opened;
    QList<PlainLabel *> m_figures;
    QTreeWidget *m_machines;
    SpinBox *m_timeout = nullptr;
    SpinBox *m_gap = nullptr;
    SpinBox *m_poll = nullptr;
};

} // namespace rackpanel::ui
