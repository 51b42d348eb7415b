#pragma once

#include "ui/controller/window_controller.h"
#include "ui/widgets/dialog.h"

class QCheckBox;

namespace rackpanel::ui {

class MendBar;
class WeekView;

/// The coming week, and the schedule's entries with their next runs and last results. Each edit is
/// saved as it is made.
class ScheduleDialog : public Dialog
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
    /// With no `old` it adds, and with no `entry` it removes.
    Result<> replace(const std::optional<ScheduleEntry> &old,
                     const std::optional<ScheduleEntry> &entry);

    WindowController &m_controller;
    WeekView *m_week;
    QTreeWidget *m_table;
    MendBar *m_mend;
    QCheckBox *m_paused;
    PlainLabel *m_now;
    /// For each entry, why it cannot run; empty if it can.
    QStringList m_faults;
};

} // namespace rackpanel::ui
