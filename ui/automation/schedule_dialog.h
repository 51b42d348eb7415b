#pragma once

#include "ui/controller/window_controller.h"
#include "ui/widgets/dialog.h"

class QCheckBox;

namespace rackpanel::ui {

/// The schedule's entries with their next runs and last results. Each edit is saved as it is made.
class ScheduleDialog : public Dialog
{
    Q_OBJECT

public:
    ScheduleDialog(WindowController &controller, QWidget *parent);

private:
    void showEntries();
    std::optional<ScheduleEntry> current() const;
    void editEntry(const std::optional<ScheduleEntry> &old);
    /// With no `old` it adds, and with no `entry` it removes.
    Result<> replace(const std::optional<ScheduleEntry> &old,
                     const std::optional<ScheduleEntry> &entry);

    WindowController &m_controller;
    QTreeWidget *m_table;
    QCheckBox *m_paused;
};

} // namespace rackpanel::ui
