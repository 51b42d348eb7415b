#include "core/base/zone_rules.h"

#include <QTimeZone>

#include <numeric>

namespace rackpanel {

namespace {

constexpr qint64 secondsPerDay = 24LL * 60 * 60;

} // namespace

QDateTime ZoneRules::at(qint64 msecsSinceEpoch)
{
    return QDateTime::fromMSecsSinceEpoch(msecsSinceEpoch, QTimeZone::utc())
        .toOffsetFromUtc(offsetAt(msecsSinceEpoch / 1000));
}

QDateTime ZoneRules::momentOf(QDate date, TimeOfDay time)
{
    const qint64 shown = QDate(1970, 1, 1).daysTo(date) * secondsPerDay + time.seconds();
    const int before = offsetAt(shown - secondsPerDay);
    const int after = offsetAt(shown + secondsPerDay);
    for (const int offset : {std::max(before, after), std::min(before, after)}) {
        if (offsetAt(shown - offset) == offset)
            return at(1000 * (shown - offset));
    }
    qint64 early = shown - after;
    qint64 late = shown - before;
    while (late - early > 1) {
        const qint64 middle = std::midpoint(early, late);
        (offsetAt(middle) == before ? early : late) = middle;
    }
    return at(1000 * late);
}

int ZoneRules::offsetAt(qint64 second)
{
    // The C library looks at its files for every answer, and on most days nothing changes.
    const qint64 midnight = second - second % secondsPerDay;
    const int offset = askOffset(midnight);
    return offset == askOffset(midnight + secondsPerDay) ? offset : askOffset(second);
}

int ZoneRules::askOffset(qint64 second)
{
    if (!m_offsets.contains(second)) {
        QDateTime time = m_sample;
        time.setSecsSinceEpoch(second);
        m_offsets[second] = time.offsetFromUtc();
    }
    return m_offsets[second];
}

QString zoneText(const QDateTime &time)
{
    const int offset = time.offsetFromUtc();
    QString text = offset == 0 ? "UTC"
                               : (offset < 0 ? "UTC-" : "UTC+")
                                     + QTime(0, 0).addSecs(std::abs(offset)).toString("HH:mm");
    // Some zones have only a number for a name, and TZ=UTC+3 calls itself UTC.
    const QString name = time.timeZoneAbbreviation();
    if (!name.isEmpty() && name.front().isLetter() && !name.startsWith("UTC"))
        text.prepend(name + ", ");
    return text;
}

} // namespace rackpanel
