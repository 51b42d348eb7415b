#pragma once

#include "ui/controller/device_handle.h"
#include "ui/controller/edit_dialog.h"
#include "ui/widgets/read_field.h"

namespace rackpanel::ui {

/// The health and timing of the link that a device is on.
class LinkDialog : public EditDialog
{
    Q_OBJECT

public:
    LinkDialog(WindowController &controller, const QString &id, QWidget *parent);

private:
    void showHealth(const LineHealth &health);
    void showMachines();
    Result<RoomEdit> entered();

    DeviceHandle m_handle;
    LineSettings m_opened;
    QList<PlainLabel *> m_figures;
    QTreeWidget *m_machines;
    ReadField *m_timeout = nullptr;
    ReadField *m_gap = nullptr;
    ReadField *m_poll = nullptr;
};

} // namespace rackpanel::ui
