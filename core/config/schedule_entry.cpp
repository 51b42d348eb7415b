#include "core/config/schedule_entry.h"

#include "core/base/json_reader.h"
#include "core/base/text.h"

#include <QRegularExpression>
#include <QTimeZone>

#include <numeric>

namespace rackpanel {
namespace {

QString dayName(int day, QLocale::FormatType length = QLocale::ShortFormat)
{
    return QLocale::c().dayName(day, length).toLower();
}

bool looksLikeSchedule(const Json &json)
{
    const auto isEntry = [](const Json &each) { return each.find("recall") != nullptr; };
    return json.type == Json::Type::Array
               ? json.children.empty() || std::ranges::any_of(json.children, isEntry)
               : isEntry(json);
}

QTime readTimeOfDay(JsonReader &reader, const Json &json)
{
    static const QRegularExpression form(R"(^(\d?\d):(\d\d)(?::(\d\d))?$)");
    const QRegularExpressionMatch match = form.match(reader.text(json).trimmed());
    const QTime time =
        match.hasMatch()
            ? QTime(match.captured(1).toInt(), match.captured(2).toInt(), match.captured(3).toInt())
            : QTime();
    if (!time.isValid())
        reader.fail(
            json, Text::tr(R"("%1" is not a time of day from "00:00" to "23:59".)").arg(json.text));
    return time;
}

ChannelSet readDays(JsonReader &reader, const Json &json)
{
    ChannelSet days;
    for (const Json &word : reader.items(&json)) {
        int day = Qt::Sunday;
        while (day > 0 && !sameName(reader.text(word), dayName(day))
               && !sameName(word.text, dayName(day, QLocale::LongFormat)))
            --day;
        if (day > 0)
            days.insert(day);
        else
            reader.fail(
                word,
                Text::tr("\"%1\" is not a day. Choose from: mon, tue, wed, thu, fri, sat, sun.")
                    .arg(word.text));
    }
    if (days.isEmpty())
        reader.fail(json, Text::tr(R"("days" names no day. Leave it out for every day.)"));
    return days;
}

ScheduleEntry readScheduleEntry(JsonReader &reader, const Json &json)
{
    // With "days" misspelt, the entry would run daily.
    if (const QString misspelling =
            reader.checkObject(json, {"at", "days", "date", "recall", "enabled"});
        !misspelling.isEmpty())
        reader.failWith(misspelling);
    ScheduleEntry entry{.at = readTimeOfDay(reader, reader.required(json, "at")),
                        .recall = reader.text(reader.required(json, "recall")),
                        .origin = json};
    const Json *days = json.find("days");
    if (days)
        entry.days = readDays(reader, *days);
    if (const Json *date = json.find("date")) {
        entry.date = QDate::fromString(reader.text(*date).trimmed(), "yyyy-MM-dd");
        if (!entry.date.isValid())
            reader.fail(*date,
                        Text::tr(R"("%1" is not a date like "2027-03-14".)").arg(date->text));
        if (days)
            reader.fail(*date, Text::tr(R"(an entry has "days" or "date", never both.)"));
    }
    if (const Json *enabled = json.find("enabled"))
        entry.enabled = reader.boolean(*enabled);
    return entry;
}

} // namespace

bool ScheduleEntry::fallsOn(QDate day) const
{
    return date.isValid() ? day == date : days.isEmpty() || days.contains(day.dayOfWeek());
}

QString ScheduleEntry::timeText() const
{
    return at.toString(at.second() == 0 ? "HH:mm" : "HH:mm:ss");
}

QString ScheduleEntry::daysText() const
{
    if (date.isValid())
        return date.toString(Qt::ISODate);
    QStringList names;
    for (const int day : days.numbers())
        names << dayName(day);
    return names.isEmpty() ? QString("daily") : names.join(", ");
}

QString ScheduleEntry::key() const
{
    return QStringList{timeText(), daysText(), enabled ? "on" : "off", nameKey(recall)}.join('|');
}

QDateTime momentOf(QDate date, QTime time, const QTimeZone &zone)
{
    constexpr qint64 day = 24LL * 60 * 60;
    const QTimeZone utc = QTimeZone::utc();
    const auto offsetAt = [&](qint64 second) {
        return zone.offsetFromUtc(QDateTime::fromSecsSinceEpoch(second, utc));
    };
    const qint64 shown = QDateTime(date, time, utc).toSecsSinceEpoch();
    const int before = offsetAt(shown - day);
    const int after = offsetAt(shown + day);
    for (const int offset : {std::max(before, after), std::min(before, after)}) {
        if (offsetAt(shown - offset) == offset)
            return QDateTime::fromSecsSinceEpoch(shown - offset, zone);
    }
    qint64 early = shown - after;
    qint64 late = shown - before;
    while (late - early > 1) {
        const qint64 middle = std::midpoint(early, late);
        (offsetAt(middle) == before ? early : late) = middle;
    }
    return QDateTime::fromSecsSinceEpoch(late, zone);
}

QList<ScheduleEntry> readSchedule(JsonReader &reader, const Json &rack)
{
    QList<ScheduleEntry> schedule;
    for (const Json &entry : reader.items(reader.unlessNote(rack, "schedule", looksLikeSchedule))) {
        if (schedule.size() == ScheduleEntry::maxEntries) {
            reader.fail(
                entry,
                Text::tr("a schedule may have %1 entries at most.").arg(ScheduleEntry::maxEntries));
            break;
        }
        schedule << readScheduleEntry(reader, entry);
    }
    return schedule;
}

void writeSchedule(Json &rack, const QList<ScheduleEntry> &schedule)
{
    Json entries = Json::array();
    for (const ScheduleEntry &entry : schedule) {
        Json days = Json::array();
        for (const int day : entry.days.numbers())
            days.children.push_back(Json::string(dayName(day)));
        Json &json = entries.children.emplace_back(entry.origin);
        json.set("at", Json::string(entry.timeText()));
        json.update("days", entry.days.isEmpty() ? Json() : days, !entry.days.isEmpty());
        json.update("date", entry.date.isValid() ? Json::string(entry.daysText()) : Json(),
                    entry.date.isValid());
        json.set("recall", Json::string(entry.recall));
        json.update("enabled", Json::boolean(entry.enabled), !entry.enabled);
    }
    if (moveNoteAside(rack, "schedule", looksLikeSchedule, !schedule.isEmpty()))
        rack.update("schedule", entries, !schedule.isEmpty());
}

} // namespace rackpanel
