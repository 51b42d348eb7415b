#include "core/base/json.h"

#include "core/base/text.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QSet>

#include <algorithm>

namespace rackpanel {
namespace {

bool isSameEntry(const Json &a, const Json &b, bool inObject)
{
    const QString &first = inObject ? a.key : a.text;
    const QString &second = inObject ? b.key : b.text;
    const std::optional<int> number = parseWholeNumber(first);
    return number ? number == parseWholeNumber(second)
                  : first.trimmed().compare(second.trimmed(), Qt::CaseInsensitive) == 0;
}

QStringList allComments(const Json &json)
{
    QStringList comments = json.commentsBefore;
    for (const Json &child : json.children)
        comments += allComments(child);
    return comments + json.commentsInside + json.commentsAfter;
}

/// A value that is no object any more keeps its note as a comment.
void inheritNote(Json &value, const Json &note)
{
    if (value.type == Json::Type::Object) {
        value.children.push_back(note);
        return;
    }
    for (const QString &line : QString::fromUtf8(toBytes(note)).split('\n', Qt::SkipEmptyParts))
        value.commentsBefore << "// " + line;
}

void inheritComments(Json &value, const Json &old)
{
    // A value with a line number was read from the file, and has its own comments.
    if (value.line != 0)
        return;
    value.commentsBefore = old.commentsBefore;
    value.commentsAfter = old.commentsAfter;
    QStringList homeless;
    for (const Json &before : old.children) {
        // Links, devices and preset parts carry their own comments, which are deleted with them.
        if (before.type == Json::Type::Object && (old.hasKey(u"links") || old.hasKey(u"devices")))
            continue;
        const auto same = std::ranges::find_if(value.children, [&](const Json &child) {
            return isSameEntry(before, child, value.type == Json::Type::Object);
        });
        if (same != value.children.end() && (same->line != 0 || allComments(*same).isEmpty()))
            inheritComments(*same, before);
        else if (same == value.children.end() && before.hasKey(noteKey))
            inheritNote(value, before);
        else
            homeless += allComments(before);
    }
    // Keep the comments of removed entries, such as a cleared label: the user wrote them.
    value.commentsInside.clear();
    (value.isContainer() ? value.commentsInside : value.commentsBefore) +=
        homeless + old.commentsInside;
}

QString jsonQuoted(const QString &text)
{
    return QString::fromUtf8(QJsonDocument(QJsonArray{text}).toJson(QJsonDocument::Compact))
        .mid(1)
        .chopped(1);
}

bool fitsOneLine(const Json &json)
{
    const auto isPlain = [](const Json &child) {
        return !child.isContainer() && child.commentsBefore.isEmpty()
               && child.commentsAfter.isEmpty();
    };
    return json.commentsInside.isEmpty()
           && (json.type == Json::Type::Array || json.children.size() <= 1)
           && std::ranges::all_of(json.children, isPlain);
}

void writeComments(QString &out, const QStringList &comments, const QString &indent)
{
    for (const QString &comment : comments)
        out += indent + comment + '\n';
}

void writeValue(QString &out, const Json &json, const QString &indent)
{
    if (!json.isContainer()) {
        out += json.type == Json::Type::String ? jsonQuoted(json.text)
               : json.type == Json::Type::Null ? "null"
                                               : json.text;
        return;
    }
    const bool isObject = json.type == Json::Type::Object;
    const bool flat = fitsOneLine(json);
    const QString inner = flat ? QString() : indent + "  ";
    out += isObject ? '{' : '[';
    out += flat ? "" : "\n";
    for (const Json &child : json.children) {
        writeComments(out, child.commentsBefore, inner);
        out += inner + (isObject ? jsonQuoted(child.key) + ": " : QString());
        writeValue(out, child, inner);
        if (&child != &json.children.back())
            out += flat ? ", " : ",";
        for (const QString &comment : child.commentsAfter)
            out += ' ' + comment;
        out += flat ? "" : "\n";
    }
    writeComments(out, json.commentsInside, inner);
    out += (flat ? QString() : indent) + (isObject ? '}' : ']');
}

} // namespace

bool Json::hasKey(QStringView name) const
{
    return QStringView(key).trimmed().compare(name.trimmed(), Qt::CaseInsensitive) == 0;
}

Json *Json::find(const QString &name)
{
    return const_cast<Json *>(std::as_const(*this).find(name));
}

const Json *Json::find(const QString &name) const
{
    const auto place =
        std::ranges::find_if(children, [&name](const Json &child) { return child.hasKey(name); });
    return place == children.end() || place->type == Type::Null ? nullptr : &*place;
}

void Json::set(const QString &name, Json value)
{
    const auto place =
        std::ranges::find_if(children, [&name](const Json &child) { return child.hasKey(name); });
    if (place == children.end()) {
        append(name, std::move(value));
        return;
    }
    inheritComments(value, *place);
    *place = std::move(value);
    place->key = name;
}

void Json::update(const QString &name, Json value, bool wanted)
{
    if (wanted || find(name))
        set(name, std::move(value));
}

void Json::remove(const QString &name)
{
    update(name, {}, false);
    std::erase_if(children, [&name](const Json &child) {
        return child.hasKey(name) && child.commentsBefore.isEmpty()
               && child.commentsAfter.isEmpty();
    });
}

void Json::append(const QString &name, Json value)
{
    value.key = name;
    children.push_back(std::move(value));
}

void Json::addNotes(std::vector<Json> members)
{
    if (members.empty())
        return;
    auto note =
        std::ranges::find_if(children, [](const Json &child) { return child.hasKey(noteKey); });
    if (note == children.end())
        note = children.insert(note, {.key = noteKey.toString()});
    if (note->type != Type::Object && note->type != Type::Null)
        *note = {.key = note->key, .children = {*note}};
    note->type = Type::Object;
    QSet<QString> keys;
    for (const Json &each : note->children)
        keys << nameKey(each.key);
    for (Json &member : members) {
        while (keys.contains(nameKey(member.key)))
            member.key += '+';
        keys << nameKey(member.key);
        note->children.push_back(std::move(member));
    }
}

void Json::moveToNote(const std::function<bool(const Json &)> &fits)
{
    // `fits` may look at this object, so nothing moves until it has seen every member.
    std::vector<bool> moves;
    for (const Json &member : children)
        moves.push_back(type == Type::Object && member.type != Type::Null && !member.hasKey(noteKey)
                        && fits(member));
    std::vector<Json> notes;
    for (size_t index = 0; Json & member : std::exchange(children, {}))
        (moves[index++] ? notes : children).push_back(std::move(member));
    addNotes(std::move(notes));
}

bool haveSameValue(const Json &a, const Json &b)
{
    const auto partsOf = [](const Json &json) {
        std::vector<const Json *> parts;
        for (const Json &child : json.children) {
            if (child.type != Json::Type::Null)
                parts.push_back(&child);
        }
        std::ranges::stable_sort(parts, {}, [](const Json *part) { return part->key.toLower(); });
        return parts;
    };
    return a.type == b.type && a.text == b.text
           && std::ranges::equal(partsOf(a), partsOf(b), [](const Json *left, const Json *right) {
                  return left->hasKey(right->key) && haveSameValue(*left, *right);
              });
}

QByteArray toBytes(const Json &json)
{
    QString out;
    writeComments(out, json.commentsBefore, {});
    writeValue(out, json, {});
    out += '\n';
    writeComments(out, json.commentsAfter, {});
    return out.toUtf8();
}

} // namespace rackpanel
