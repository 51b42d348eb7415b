#pragma once

#include "core/config/schedule_entry.h"
#include "ui/widgets/dialog.h"

namespace rackpanel::ui {

class WindowController;

/// The rack's holidays. Each edit is saved as it is made.
class HolidaysDialog : public Dialog
{
    Q_OBJECT

public:
    HolidaysDialog(WindowController &controller, QWidget *parent);

private:
    void showHolidays();
    std::optional<Holiday> current() const;
    void editHoliday(const std::optional<Holiday> &old);
    /// With no `old` it adds, and with no `holiday` it removes.
    Result<> replace(const std::optional<Holiday> &old, const std::optional<Holiday> &holiday);

    WindowController &m_controller;
    QTreeWidget *m_table;
};

} // namespace rackpanel::ui
