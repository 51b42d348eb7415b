#pragma once

#include "core/base/calendar_text.h"

#include <QDateTime>

/// Dates and times as the user's locale writes them. They are for showing only.
namespace rackpanel::ui {

/// "19:30" or "7:30 PM", with seconds if it has any.
QString localTimeText(TimeOfDay time);
/// "Sunday 14 March 2027"
QString longDateText(QDate date);
/// "Sun 14 Mar"
QString shortDateText(QDate date);
/// "Sun 14 Mar 19:30", by the time's own offset from UTC.
QString momentText(const QDateTime &time);
/// "Mon–Fri" or "Mon, Thu"
QString weekdaysText(const Weekdays &days);

} // namespace rackpanel::ui
