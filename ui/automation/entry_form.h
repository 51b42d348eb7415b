#pragma once

#include "core/config/schedule_entry.h"

#include <QFormLayout>
#include <QMap>

class QCheckBox;
class QComboBox;

namespace rackpanel::ui {

class DateField;
class ReadField;
class WindowController;

/// The fields of one schedule entry.
class EntryForm : public QFormLayout
{
    Q_OBJECT

public:
    EntryForm(const WindowController &controller, const ScheduleEntry &entry);

    Result<ScheduleEntry> entered() const;

private:
    QLayout *createDays();
    void enableFields();

    ScheduleEntry m_entry;
    QComboBox *m_preset;
    ReadField *m_at;
    QMap<Qt::DayOfWeek, QCheckBox *> m_days;
    QCheckBox *m_once;
    DateField *m_date;
    DateField *m_from;
    DateField *m_until;
    QComboBox *m_onHolidays;
    ReadField *m_late;
    QCheckBox *m_enabled;
};

} // namespace rackpanel::ui
