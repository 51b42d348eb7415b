#include "core/base/json_reader.h"

#include "core/base/duration_text.h"
#include "core/base/text.h"

#include <QSet>

namespace rackpanel {
namespace {

constexpr qsizetype maxWarnings = 50;
/// Of one object. The others are named once these are mended.
constexpr int maxUnknownKeys = 10;

QString shown(const Json &json)
{
    if (json.isContainer())
        return json.type == Json::Type::Array ? Text::tr("a list") : Text::tr("an object");
    return json.type == Json::Type::String ? '"' + json.text.left(60) + '"' : json.text.left(60);
}

/// Notes `key` for the line and column of `json` and of all that is in it.
void notePlaces(QHash<std::pair<int, int>, QString> &keys, const Json &json, const QString &key)
{
    keys[{json.line, json.column}] = key;
    for (const Json &child : json.children)
        notePlaces(keys, child, key);
}

} // namespace

std::optional<Error> JsonReader::error() const
{
    return m_doubts.isEmpty() ? std::nullopt : std::optional(Error{firstText(m_doubts)});
}

void JsonReader::warn(const Json &where, const QString &cause)
{
    if (m_warnings.size() < maxWarnings)
        m_warnings << Doubt{m_file, where.line, where.column, cause}.toText();
}

void JsonReader::fail(const Json &where, const QString &cause)
{
    // What required() gives for a missing key has no line, and has been reported.
    if (where.line != 0 || m_doubts.isEmpty())
        m_doubts.append({m_file, where.line, where.column, cause, {}, {}, true});
}

void JsonReader::failWhole(const Json &object, const QString &cause)
{
    m_doubts.append({m_file, object.line, object.column, cause});
}

Doubts JsonReader::doubtsIn(const Json &object, const std::function<void()> &read)
{
    const Doubts outside = std::exchange(m_doubts, {});
    read();
    const Doubts all = std::exchange(m_doubts, outside);
    QHash<std::pair<int, int>, QString> keys;
    for (const Json &member : all.isEmpty() ? std::span<const Json>() : object.children)
        notePlaces(keys, member, member.key);
    Doubts doubts;
    for (Doubt doubt : all) {
        doubt.key = keys.value({doubt.line, doubt.column}, doubt.key);
        if (std::ranges::count(doubts, doubt.key, &Doubt::key) == 0)
            doubts << doubt;
    }
    return doubts;
}

void JsonReader::mismatch(const Json &json, const QString &wanted)
{
    fail(json, json.key.isEmpty()
                   ? Text::tr("expected %1, found %2.").arg(wanted, shown(json))
                   : Text::tr("\"%1\" must be %2, not %3.").arg(json.key, wanted, shown(json)));
}

bool JsonReader::checkHeader(const Json &root, const QString &format, int newest)
{
    isObject(root);
    const Json &found = required(root, "format");
    if (!sameName(text(found), format))
        fail(found,
             Text::tr("the format is %1, where \"%2\" is needed.").arg(shown(found), format));
    const Json &version = required(root, "version");
    if (number(version, Text::tr("the version"), 1, std::numeric_limits<int>::max()) > newest)
        fail(version, Text::tr("the file has format version %1, and this Rackpanel reads up to "
                               "version %2. Use a newer Rackpanel.")
                          .arg(version.text, num(newest)));
    return m_doubts.isEmpty();
}

bool JsonReader::isObject(const Json &json)
{
    if (json.type != Json::Type::Object)
        mismatch(json, Text::tr("an object in { }"));
    return json.type == Json::Type::Object;
}

bool JsonReader::checkObject(const Json &json, const QStringList &known, const QStringList &needed)
{
    if (!isObject(json))
        return false;
    QStringList missing = needed;
    missing.removeIf([&json](const QString &key) { return json.find(key) != nullptr; });
    int unknown = 0;
    for (const Json &member : json.children) {
        if (member.type == Json::Type::Null || member.hasKey(noteKey)
            || known.contains(member.key.trimmed(), Qt::CaseInsensitive)
            || ++unknown > maxUnknownKeys)
            continue;
        QString meant = likelyMeant(member.key, known + QStringList{noteKey.toString()});
        if (meant.isEmpty() && missing.size() == 1)
            meant = missing.first();
        fail(member, meant.isEmpty()
                         ? Text::tr("the key \"%1\" means nothing here. Known keys: %2.")
                               .arg(member.key.left(60), known.join(", "))
                         : Text::tr(R"(the key "%1" means nothing here. Did you mean "%2"?)")
                               .arg(member.key.left(60), meant));
        if (std::ranges::none_of(json.children,
                                 [&](const Json &each) { return each.hasKey(meant); }))
            m_doubts.last().meant = meant;
    }
    return true;
}

const Json &JsonReader::required(const Json &object, const QString &key)
{
    static const Json absent;
    if (const Json *member = object.find(key))
        return *member;
    // Where checkObject() has named a slip for it, that says it all.
    if (!m_doubts.isEmpty() && m_doubts.last().meant == key)
        return absent;
    const auto slip = std::ranges::find_if(object.children, [&key](const Json &member) {
        return member.type != Json::Type::Null && !likelyMeant(member.key, {key}).isEmpty();
    });
    if (slip == object.children.end())
        failWhole(object, Text::tr("\"%1\" is missing.").arg(key));
    else
        failWhole(*slip,
                  Text::tr(R"("%1" is missing. Is "%2" a slip for it?)").arg(key, slip->key));
    m_doubts.last().key = key;
    return absent;
}

QString JsonReader::text(const Json &json)
{
    if (json.type == Json::Type::String || json.type == Json::Type::Number)
        return json.text;
    mismatch(json, Text::tr("text in double quotes"));
    return {};
}

QString JsonReader::text(const Json &object, const QString &key, const QString &usual)
{
    const Json *member = object.find(key);
    return member ? text(*member) : usual;
}

bool JsonReader::boolean(const Json &object, const QString &key, bool usual)
{
    const Json *member = object.find(key);
    if (member && (sameName(member->text, "true") || sameName(member->text, "false")))
        return sameName(member->text, "true");
    if (member)
        mismatch(*member, Text::tr("true or false"));
    return usual;
}

std::optional<int> JsonReader::number(const Json &json, const QString &what, int least, int most)
{
    const std::optional<int> value = parseWholeNumber(json.text);
    if (value && *value >= least && *value <= most)
        return value;
    fail(json, most == std::numeric_limits<int>::max()
                   ? Text::tr("%1 must be a whole number from %2 up, not %3.")
                         .arg(what, num(least), shown(json))
                   : Text::tr("%1 must be a whole number from %2 to %3, not %4.")
                         .arg(what, num(least), num(most), shown(json)));
    return std::nullopt;
}

std::optional<std::chrono::milliseconds> JsonReader::time(const Json &json, const QString &what,
                                                          std::chrono::milliseconds least,
                                                          std::chrono::milliseconds most)
{
    std::optional<std::chrono::milliseconds> value = parseFineTime(json.text);
    // In a JSON number, a point is always a decimal point.
    if (const double seconds = json.text.toDouble(); !value && json.type == Json::Type::Number
                                                     && !json.text.endsWith(".000") && seconds >= 0
                                                     && seconds < 1e9)
        value =
            std::chrono::round<std::chrono::milliseconds>(std::chrono::duration<double>(seconds));
    if (value && *value >= least && *value <= most)
        return value;
    fail(json, Text::tr("%1 must be a time from %2 to %3, not %4.")
                   .arg(what, formatFineTime(least), formatFineTime(most), shown(json)));
    return std::nullopt;
}

std::span<const Json> JsonReader::items(const Json *array)
{
    if (array && array->type == Json::Type::Array)
        return array->children;
    if (array)
        mismatch(*array, Text::tr("a list in [ ]"));
    return {};
}

void JsonReader::eachNumbered(const Json *object, const QString &what, int most,
                              const std::function<void(int, const Json &)> &visit)
{
    if (object && object->type != Json::Type::Object)
        mismatch(*object, Text::tr("an object such as { \"1\": ... }"));
    if (!object || object->type != Json::Type::Object)
        return;
    QSet<int> seen;
    for (const Json &member : object->children) {
        if (member.type == Json::Type::Null || member.hasKey(noteKey))
            continue;
        const Json name{.type = Json::Type::String,
                        .text = member.key,
                        .line = member.line,
                        .column = member.column};
        const std::optional<int> key = number(name, what, 1, most);
        if (key && seen.contains(*key)) {
            fail(member, Text::tr("%1 %2 is given twice.").arg(what, num(*key)));
        } else if (key) {
            seen << *key;
            visit(*key, member);
        }
    }
}

QString JsonReader::listText(const Json &value)
{
    QStringList texts;
    for (const Json &item : value.children)
        texts << (item.isContainer() || !item.key.isEmpty() ? "{…}" : item.text);
    return value.isContainer() ? texts.join(", ") : value.text;
}

Json numberedObject(const Json *parent, int number)
{
    for (const Json &member : parent ? parent->children : std::span<const Json>()) {
        if (member.type == Json::Type::Object && parseWholeNumber(member.key) == number)
            return member;
    }
    return Json::object();
}

void writeHeader(Json &root, const QString &format)
{
    root.set("format", Json::string(format));
    root.set("version", Json::number(JsonReader::currentVersion));
}

Json objectOf(const Json &origin)
{
    return origin.type == Json::Type::Object ? origin : Json::object();
}

} // namespace rackpanel
