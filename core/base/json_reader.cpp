#include "core/base/json_reader.h"

#include "core/base/duration_text.h"
#include "core/base/text.h"

#include <QSet>

namespace rackpanel {
namespace {

constexpr qsizetype maxWarnings = 50;

QString shown(const Json &json)
{
    if (json.isContainer())
        return json.type == Json::Type::Array ? Text::tr("a list") : Text::tr("an object");
    return json.type == Json::Type::String ? '"' + json.text.left(60) + '"' : json.text.left(60);
}

} // namespace

QString JsonReader::placed(const Json &where, const QString &cause) const
{
    return Text::tr("%1, line %2: %3").arg(m_file, num(where.line), cause);
}

void JsonReader::fail(const Json &where, const QString &cause)
{
    if (!m_error)
        m_error = Error{placed(where, cause)};
}

void JsonReader::failWith(const QString &warning)
{
    if (!m_error)
        m_error = Error{warning};
}

void JsonReader::warn(const Json &where, const QString &cause)
{
    if (m_warnings.size() < maxWarnings)
        m_warnings << placed(where, cause);
    else if (m_warnings.size() == maxWarnings)
        m_warnings << placed(where, Text::tr("further warnings are not listed."));
}

QString JsonReader::tolerate(const std::function<void()> &read)
{
    const std::optional<Error> earlier = std::exchange(m_error, std::nullopt);
    read();
    QString configError = std::exchange(m_error, earlier).value_or(Error()).text;
    if (!configError.isEmpty() && !m_warnings.contains(configError))
        m_warnings << configError;
    return configError;
}

void JsonReader::mismatch(const Json &json, const QString &wanted)
{
    fail(json, json.key.isEmpty()
                   ? Text::tr("expected %1, found %2.").arg(wanted, shown(json))
                   : Text::tr("\"%1\" must be %2, not %3.").arg(json.key, wanted, shown(json)));
}

bool JsonReader::checkHeader(const Json &root, const QString &format)
{
    if (root.type != Json::Type::Object)
        mismatch(root, Text::tr("an object in { }"));
    const Json &found = required(root, "format");
    if (!sameName(text(found), format))
        fail(found,
             Text::tr("the format is %1, where \"%2\" is needed.").arg(shown(found), format));
    const Json &version = required(root, "version");
    m_version = number(version, Text::tr("the version"), 1, std::numeric_limits<int>::max());
    if (m_version > newestVersion)
        fail(version, Text::tr("the file has format version %1, and this Rackpanel reads up to "
                               "version %2. Use a newer Rackpanel.")
                          .arg(version.text, num(newestVersion)));
    return !m_error;
}

QString JsonReader::checkObject(const Json &json, const QStringList &known)
{
    if (json.type != Json::Type::Object) {
        mismatch(json, Text::tr("an object in { }"));
        return {};
    }
    QString slip;
    for (const Json &member : json.children) {
        if (known.contains(member.key.trimmed(), Qt::CaseInsensitive))
            continue;
        const QString meant = likelyMeant(member.key, known);
        const QString cause =
            meant.isEmpty() ? Text::tr("the key \"%1\" means nothing here. Known keys: %2.")
                                  .arg(member.key, known.join(", "))
                            : Text::tr(R"(the key "%1" means nothing here. Did you mean "%2"?)")
                                  .arg(member.key, meant);
        warn(member, cause);
        if (!meant.isEmpty() || parseWholeNumber(member.key)
            || (!member.children.empty() && parseWholeNumber(member.children.front().key)))
            slip = placed(member, cause);
    }
    return slip;
}

const Json &JsonReader::required(const Json &object, const QString &key)
{
    static const Json absent;
    if (const Json *member = object.find(key))
        return *member;
    for (const Json &member : object.children) {
        if (member.type != Json::Type::Null && !likelyMeant(member.key, {key}).isEmpty())
            fail(member,
                 Text::tr(R"("%1" is missing. Is "%2" a slip for it?)").arg(key, member.key));
    }
    fail(object, Text::tr("\"%1\" is missing.").arg(key));
    return absent;
}

QString JsonReader::text(const Json &json)
{
    if (!looksLikeText(json))
        mismatch(json, Text::tr("text in double quotes"));
    return json.text;
}

bool JsonReader::boolean(const Json &json)
{
    if (!sameName(json.text, "true") && !sameName(json.text, "false"))
        mismatch(json, Text::tr("true or false"));
    return sameName(json.text, "true");
}

int JsonReader::number(const Json &json, const QString &what, int least, int most)
{
    const std::optional<int> value = parseWholeNumber(json.text);
    if (value && *value >= least && *value <= most)
        return *value;
    fail(json, most == std::numeric_limits<int>::max()
                   ? Text::tr("%1 must be a whole number from %2 up, not %3.")
                         .arg(what, num(least), shown(json))
                   : Text::tr("%1 must be a whole number from %2 to %3, not %4.")
                         .arg(what, num(least), num(most), shown(json)));
    return least;
}

std::chrono::milliseconds JsonReader::time(const Json &json, const QString &what,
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
        return *value;
    fail(json, Text::tr("%1 must be a time from %2 to %3, not %4.")
                   .arg(what, formatFineTime(least), formatFineTime(most), shown(json)));
    return least;
}

const Json *JsonReader::unlessNote(const Json &object, const QString &key,
                                   bool (*looksRight)(const Json &))
{
    const Json *member = object.find(key);
    if (!member || looksRight(*member))
        return member;
    warn(*member,
         Text::tr("\"%1\" does not have the form that Rackpanel knows, so it is taken for a note.")
             .arg(member->key));
    return nullptr;
}

std::span<const Json> JsonReader::items(const Json *array)
{
    if (array && array->type != Json::Type::Array)
        mismatch(*array, Text::tr("a list in [ ]"));
    return array && !m_error ? array->children : std::span<const Json>();
}

void JsonReader::eachNumbered(const Json *object, const QString &what, int most,
                              const std::function<void(int, const Json &)> &visit)
{
    if (!object)
        return;
    if (object->type != Json::Type::Object)
        mismatch(*object, Text::tr("an object such as { \"1\": ... }"));
    QSet<int> seen;
    for (const Json &member : object->children) {
        const int key = number(
            {.type = Json::Type::String, .text = member.key, .line = member.line}, what, 1, most);
        if (seen.contains(key))
            fail(member, Text::tr("%1 %2 is given twice.").arg(what, num(key)));
        if (m_error)
            return;
        seen.insert(key);
        if (member.type != Json::Type::Null)
            visit(key, member);
    }
}

Json numberedObject(const Json *parent, int number)
{
    for (const Json &member : parent ? parent->children : std::span<const Json>()) {
        if (member.type == Json::Type::Object && parseWholeNumber(member.key) == number)
            return member;
    }
    return Json::object();
}

bool looksLikeText(const Json &json)
{
    return json.type == Json::Type::String || json.type == Json::Type::Number;
}

void writeHeader(Json &root, const QString &format, int version)
{
    root.set("format", Json::string(format));
    root.set("version", Json::number(version));
}

bool moveNoteAside(Json &object, const QString &key, bool (*looksRight)(const Json &), bool wanted)
{
    const Json *member = object.find(key);
    if (!member || looksRight(*member))
        return true;
    if (wanted)
        keepAsNote(object, key);
    return wanted;
}

void keepAsNote(Json &object, const QString &key)
{
    QString noteKey = "old note on " + key;
    while (object.find(noteKey))
        noteKey.prepend("older ");
    if (const Json *member = object.find(key))
        object.children[member - object.children.data()].key = noteKey;
}

} // namespace rackpanel
