#include "core/config/schedule_file.h"

#include "core/base/duration_text.h"
#include "core/base/json_reader.h"
#include "core/base/text.h"
#include "core/config/holidays_file.h"
#include "core/config/rack_config.h"
#include "core/config/schedule_keys.h"

#include <QRegularExpression>

namespace rackpanel {

namespace {

using OnHolidays = ScheduleEntry::OnHolidays;

bool looksLikeSchedule(const Json &json)
{
    const auto isEntry = [](const Json &each) { return each.find("recall") != nullptr; };
    return json.type == Json::Type::Array
               ? json.children.empty() || std::ranges::any_of(json.children, isEntry)
               : isEntry(json);
}

Result<OnHolidays> parseOnHolidays(const QString &text)
{
    const QString word = nameKey(text);
    if (QStringList{"run", "true", "yes", "always"}.contains(word))
        return OnHolidays::Run;
    if (QStringList{"skip", "false", "no", "never", "off", "do not run", "don't run", "not run"}
            .contains(word))
        return OnHolidays::Skip;
    if (word == "only")
        return OnHolidays::Only;
    return Error{Text::tr(R"("%1" is none of "run", "skip" and "only".)").arg(text)};
}

class EntryReader
{
public:
    EntryReader(JsonReader &reader, const Json &json) : m_reader(reader), m_entry{.origin = json} {}

    ScheduleEntry read()
    {
        const Json &json = m_entry.origin;
        if (json.type != Json::Type::Object) {
            m_reader.checkObject(json, {});
            return {};
        }
        checkKeys();
        m_entry.at = required(m_reader.required(json, "at"), parseTimeOfDay);
        m_entry.recall = m_reader.text(m_reader.required(json, "recall"));
        if (const Json *enabled = json.find("enabled"))
            m_entry.enabled = m_reader.boolean(*enabled);
        readDays();
        readCalendar();
        readLate();
        return m_entry;
    }

private:
    template <typename T>
    T required(const Json &member, Result<T> (*parse)(const QString &))
    {
        const Result<T> value =
            parse(member.isContainer() ? listText(member) : m_reader.text(member));
        if (!value)
            m_reader.fail(member, value.error().text);
        return value ? *value : T();
    }

    /// For a key that older files may have used for a note. A mistake keeps only this entry off.
    template <typename T>
    T restriction(const QString &key, Result<T> (*parse)(const QString &))
    {
        const Json *member = m_entry.origin.find(key);
        if (!member)
            return {};
        const Result<T> value = parse(listText(*member));
        if (value)
            return *value;
        // One word, or words about running, are more likely a rule for holidays than a note.
        static const QRegularExpression rule(
            R"(^\S*$|\b(?:run|skip|only|no|not|never|off|closed)\b)");
        if (isPlainNote(*member)
            && (key != "on_holidays" || !nameKey(listText(*member)).contains(rule)))
            m_reader.warn(*member, Text::tr(R"("%1" is taken for a note.)").arg(key));
        else
            markUnclear(*member, value.error().text);
        return {};
    }

    void markUnclear(const Json &member, const QString &cause)
    {
        m_entry.unclearKeys << member.key;
        m_entry.unclear = m_reader.placed(member, cause);
        m_reader.warn(member, Text::tr("%1 So this entry does not run.").arg(cause));
    }

    void checkKeys()
    {
        const QStringList firstKeys{"at", "days", "date", "recall", "enabled"};
        const QStringList laterKeys{"from", "until", "on_holidays"};
        const QStringList keys = firstKeys + laterKeys + QStringList{"late"};
        for (Json &member : m_entry.origin.children) {
            if (member.type == Json::Type::Null
                || keys.contains(member.key.trimmed(), Qt::CaseInsensitive))
                continue;
            const std::optional<Json> known = inKnownForm(member);
            const QString meant = likelyMeant(member.key, keys);
            const QString cause =
                meant.isEmpty() ? Text::tr(R"(the key "%1" means nothing here. Known keys: %2.)")
                                      .arg(member.key, keys.join(", "))
                                : Text::tr(R"(the key "%1" means nothing here. Did you mean "%2"?)")
                                      .arg(member.key, meant);
            if (known && hasRoomFor(known->key)) {
                m_reader.warn(member, Text::tr(R"("%1" is taken for "%2": %3.)")
                                          .arg(member.key, known->key, listText(*known)));
                member = *known;
            } else if (firstKeys.contains(meant) && !known) {
                m_reader.fail(member, cause);
            } else if (looksLikeRestriction(member) || known
                       || (laterKeys.contains(meant) && !isPlainNote(member))) {
                markUnclear(member, cause);
            } else {
                m_reader.warn(member, cause);
            }
        }
    }

    bool hasRoomFor(const QString &key) const
    {
        const QStringList rivals =
            key == "days" || key == "date" ? QStringList{"days", "date"} : QStringList{key};
        // A key whose value is null counts too, since a file must not have a key twice.
        return std::ranges::none_of(m_entry.origin.children, [&](const Json &member) {
            return rivals.contains(nameKey(member.key))
                   && (member.type != Json::Type::Null || sameName(member.key, key));
        });
    }

    void readDays()
    {
        const Json *days = m_entry.origin.find("days");
        if (days && days->isContainer() && days->children.empty())
            m_reader.fail(*days, Text::tr(R"("days" names no day. Leave it out for every day.)"));
        else if (days)
            m_entry.days = required(*days, parseWeekdays);
        if (const Json *date = m_entry.origin.find("date")) {
            m_entry.date = required(*date, parseDate);
            if (days)
                m_reader.fail(*date, Text::tr(R"(an entry has "days" or "date", never both.)"));
        }
    }

    void readCalendar()
    {
        m_entry.from = restriction("from", parseDate);
        m_entry.until = restriction("until", parseDate);
        m_entry.onHolidays = restriction("on_holidays", parseOnHolidays);
        if (m_entry.until.isValid() && m_entry.from > m_entry.until) {
            markUnclear(*m_entry.origin.find("until"), Text::tr(R"("until" is before "from".)"));
            m_entry.until = {};
        }
    }

    void readLate()
    {
        const Json *member = m_entry.origin.find("late");
        if (!member || member->text == "false")
            return;
        if (const Result<std::chrono::seconds> late = parseLate(member->text); !late)
            m_reader.warn(*member,
                          Text::tr("%1 So a missed run is not made late.").arg(late.error().text));
        else if (late->count() > 0)
            m_entry.late = *late;
    }

    JsonReader &m_reader;
    ScheduleEntry m_entry;
};

/// Writes a key that may hold a note or a mistake instead. That is never overwritten.
template <typename T>
void writeOptional(Json &json, const QString &key, const QString &value,
                   Result<T> (*parse)(const QString &))
{
    const Json *old = json.find(key);
    const bool isOurs = !old || parse(listText(*old));
    if (!isOurs && !value.isEmpty())
        keepAsNote(json, key);
    if (isOurs || !value.isEmpty())
        json.update(key, value.isEmpty() ? Json() : Json::string(value), !value.isEmpty());
}

Json entryToJson(const ScheduleEntry &entry)
{
    Json days = Json::array();
    for (const Qt::DayOfWeek day : entry.days)
        days.children.push_back(Json::string(keyword(day)));
    Json json = entry.origin;
    json.set("at", Json::string(entry.at.toText()));
    json.update("days", entry.days.empty() ? Json() : days, !entry.days.empty());
    json.update("date", entry.date.isValid() ? Json::string(entry.daysText()) : Json(),
                entry.date.isValid());
    writeOptional(json, "from", entry.from.toString(Qt::ISODate), parseDate);
    if (!entry.unclearKeys.contains("until", Qt::CaseInsensitive))
        writeOptional(json, "until", entry.until.toString(Qt::ISODate), parseDate);
    writeOptional(json, "on_holidays",
                  entry.onHolidays == OnHolidays::Run ? QString() : keyword(entry.onHolidays),
                  parseOnHolidays);
    writeOptional(json, "late", entry.late ? formatDuration(*entry.late) : QString(), parseLate);
    json.set("recall", Json::string(entry.recall));
    json.update("enabled", Json::boolean(entry.enabled), !entry.enabled);
    return json;
}

} // namespace

void readSchedule(JsonReader &reader, const Json &root, RackConfig &rack)
{
    const QString holidaysUnclear = readHolidays(reader, root, rack.holidays);
    for (const Json &json : reader.items(reader.unlessNote(root, "schedule", looksLikeSchedule))) {
        if (rack.schedule.size() == ScheduleEntry::maxEntries) {
            reader.fail(
                json,
                Text::tr("a schedule may have %1 entries at most.").arg(ScheduleEntry::maxEntries));
            break;
        }
        ScheduleEntry &entry = rack.schedule.emplaceBack(EntryReader(reader, json).read());
        entry.holidays = rack.holidays;
        if (entry.unclear.isEmpty() && entry.onHolidays != OnHolidays::Run)
            entry.unclear = holidaysUnclear;
    }
}

void writeSchedule(Json &root, const RackConfig &rack)
{
    writeHolidays(root, rack.holidays);
    Json entries = Json::array();
    for (const ScheduleEntry &entry : rack.schedule)
        entries.children.push_back(entryToJson(entry));
    if (moveNoteAside(root, "schedule", looksLikeSchedule, !rack.schedule.isEmpty()))
        root.update("schedule", entries, !rack.schedule.isEmpty());
}

bool scheduleNeedsVersion3(const RackConfig &rack)
{
    const auto isRead = [](const Holiday &each) { return each.unclear.isEmpty(); };
    return std::ranges::any_of(rack.holidays, isRead)
           || std::ranges::any_of(rack.schedule, [](const ScheduleEntry &entry) {
                  return !entry.conditions().isEmpty() || entry.at.isEndOfDay();
              });
}

} // namespace rackpanel
