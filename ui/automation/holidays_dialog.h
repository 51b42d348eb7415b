#pragma once

#include "core/config/schedule_entry.h"
#include "ui/controller/edit_dialog.h"

namespace rackpanel::ui {

/// The rack's holidays. Each edit is saved as it is made.
class HolidaysDialog : public EditDialog
{
    Q_OBJECT

public:
    HolidaysDialog(WindowController &controller, QWidget *parent);

private:
    void showHolidays();
    std::optional<Holiday> current() const;
    void editHoliday(const std::optional<Holiday> &old);

    QTreeWidget *m_table;
};

} // namespace rackpanel::ui
