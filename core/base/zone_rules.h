#pragma once

#include "core/base/calendar_text.h"

#include <QDateTime>
#include <QHash>

namespace rackpanel {

/// Converts between moments and what a zone's clocks show. It remembers offsets, so keep it only
/// briefly. Its results have a fixed offset from UTC.
///
/// Local time is asked of the C library, through Qt::LocalTime. QTimeZone::systemTimeZone() will
/// not do: it prefers /etc/timezone to /etc/localtime, and reads TZ=UTC+3 with the opposite sign.
class ZoneRules
{
public:
    /// The zone is that of `sample`.
    explicit ZoneRules(QDateTime sample) : m_sample(std::move(sample)) {}

    QDateTime at(qint64 msecsSinceEpoch);
    /// When the clocks show that time. A time that they skip gives the end of the gap, and one that
    /// they repeat gives its first occurrence. QDateTime's own choice varies between Qt versions.
    QDateTime momentOf(QDate date, TimeOfDay time);

private:
    int offsetAt(qint64 second);
    int askOffset(qint64 second);

    QDateTime m_sample;
    QHash<qint64, int> m_offsets;
};

/// "CET, UTC+01:00"
QString zoneText(const QDateTime &time);

} // namespace rackpanel
