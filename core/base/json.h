#pragma once

#include "core/base/result.h"

#include <QStringList>

#include <chrono>
#include <functional>
#include <vector>

namespace rackpanel {

/// A JSON value as a person wrote it. QJsonDocument will not do for such files: it refuses comments
/// and trailing commas, drops repeated keys in silence, sorts the rest, and knows no line numbers.
struct Json
{
    enum class Type { Null, Bool, Number, String, Array, Object };

    Type type = Type::Null;
    /// A string's content, or the literal of a number or truth value.
    QString text;
    /// Set on the children of an object.
    QString key;
    std::vector<Json> children;

    QStringList commentsBefore;
    QStringList commentsAfter;
    /// Between the last child and the closing bracket.
    QStringList commentsInside;
    int line = 0;
    int column = 0;

    static Json object() { return {.type = Type::Object}; }
    static Json array() { return {.type = Type::Array}; }
    static Json string(const QString &text) { return {.type = Type::String, .text = text}; }
    template <typename Values, typename Convert>
    static Json arrayOf(const Values &values, Convert toJson)
    {
        Json list = array();
        for (const auto &value : values)
            list.children.push_back(toJson(value));
        return list;
    }
    static Json strings(const QStringList &texts) { return arrayOf(texts, string); }
    static Json number(qint64 value)
    {
        return {.type = Type::Number, .text = QString::number(value)};
    }
    static Json seconds(std::chrono::milliseconds time)
    {
        return {.type = Type::Number,
                .text = QString::number(std::chrono::duration<double>(time).count(), 'g', 12)};
    }
    static Json boolean(bool value)
    {
        return {.type = Type::Bool, .text = value ? "true" : "false"};
    }

    bool isContainer() const { return type == Type::Array || type == Type::Object; }

    /// Letter case and spaces at the ends do not matter.
    bool hasKey(QStringView name) const;
    /// A member whose value is null counts as absent.
    const Json *find(const QString &name) const;
    Json *find(const QString &name);
    /// Keeps the member's place, comments and note, if there was one.
    void set(const QString &name, Json value);
    /// Sets the member if `wanted` or if it exists already, so that defaults are not added to a
    /// file.
    void update(const QString &name, Json value, bool wanted);
    /// Takes the member away. If it has comments, it stays as null for their sake.
    void remove(const QString &name);
    /// Adds a member without checking whether the key exists.
    void append(const QString &name, Json value);
    /// Puts `members` into this object's note, each under its key.
    void addNotes(std::vector<Json> members);
    /// Moves the members that fit into this object's note.
    void moveToNote(const std::function<bool(const Json &)> &fits);
};

/// Any object in a rack or preset may have this key. It is kept, and never read.
inline constexpr QStringView noteKey = u"note";

/// Comments and the order of keys do not count.
bool haveSameValue(const Json &a, const Json &b);

/// `file` is the name to use in errors. See decodeText() for `encoding`.
Result<Json> parseJson(const QByteArray &bytes, const QString &file, const QString &encoding = {});
QByteArray toBytes(const Json &json);

} // namespace rackpanel
