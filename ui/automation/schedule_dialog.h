#pragma once

#include "ui/controller/edit_dialog.h"

class QCheckBox;

namespace rackpanel::ui {

class MendBar;
class WeekView;

/// The coming week, and the schedule's entries with their next runs and last results. Each edit is
/// saved as it is made.
class ScheduleDialog : public EditDialog
{
    Q_OBJECT

public:
    ScheduleDialog(WindowController &controller, QWidget *parent);

private:
    void showEntries();
    void showWeek();
    /// Those of the current entry, or else of the first that has any.
    void showDoubts();
    std::optional<ScheduleEntry> current() const;
    void editEntry(const std::optional<ScheduleEntry> &old);
    void removeEntry();

    WeekView *m_week;
    QTreeWidget *m_table;
    MendBar *m_mend;
    QCheckBox *m_paused;
    PlainLabel *m_now;
    /// For each entry, why it cannot run; empty if it can.
    QStringList m_faults;
};

} // namespace rackpanel::ui
