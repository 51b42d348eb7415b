#pragma once

#include "core/base/json.h"

#include <QMap>

#include <functional>
#include <optional>
#include <span>

namespace rackpanel {

/// Takes typed values out of a parsed file. It remembers the first error, with its place, and gives
/// harmless defaults from then on, so a reader checks once, at the end.
class JsonReader
{
public:
    static constexpr int newestVersion = 3;

    explicit JsonReader(QString file) : m_file(std::move(file)) {}

    const std::optional<Error> &error() const { return m_error; }
    const QStringList &warnings() const { return m_warnings; }
    /// The cause, after the file's name and the line.
    QString placed(const Json &where, const QString &cause) const;
    void fail(const Json &where, const QString &cause);
    /// Makes an error of a warning that checkObject() has returned.
    void failWith(const QString &warning);
    void warn(const Json &where, const QString &cause);
    /// Runs `read` for a section that the rack can do without. An error in it becomes a warning,
    /// and its text is returned.
    QString tolerate(const std::function<void()> &read);

    /// Checks `format` and `version`.
    bool checkHeader(const Json &root, const QString &format);
    /// Version 1 allowed unknown keys, so a key that version 2 defines may hold a user's note.
    bool mayHoldNotes() const { return m_version == 1; }
    /// Checks that this is an object, and warns of keys not in `known`. Returns the warning if such
    /// a key looks like a typo for a known one, is a number or holds numbered entries.
    QString checkObject(const Json &json, const QStringList &known);

    const Json &required(const Json &object, const QString &key);
    QString text(const Json &json);
    bool boolean(const Json &json);
    int number(const Json &json, const QString &what, int least, int most);
    /// Seconds as a number, or text such as "5m" or "500ms".
    std::chrono::milliseconds time(const Json &json, const QString &what,
                                   std::chrono::milliseconds least, std::chrono::milliseconds most);
    /// The member, or null with a warning if it fails `looksRight`. Version 1 allowed unknown keys,
    /// so a user may have written a note under this one.
    const Json *unlessNote(const Json &object, const QString &key,
                           bool (*looksRight)(const Json &));
    /// Empty for a member that is absent.
    std::span<const Json> items(const Json *array);
    /// Visits the members of an object whose keys are the numbers of `what`.
    void eachNumbered(const Json *object, const QString &what, int most,
                      const std::function<void(int, const Json &)> &visit);

private:
    void mismatch(const Json &json, const QString &wanted);

    QString m_file;
    int m_version = 1;
    std::optional<Error> m_error;
    QStringList m_warnings;
};

/// Whether JsonReader::text() would take it.
bool looksLikeText(const Json &json);

/// The counterpart of checkHeader(). `version` is the oldest whose readers would not ignore
/// something in the file that matters.
void writeHeader(Json &root, const QString &format, int version);
/// The counterpart of unlessNote(). Returns whether `key` may be written. A user's note under that
/// key is moved to another key if `wanted`, and otherwise stays.
bool moveNoteAside(Json &object, const QString &key, bool (*looksRight)(const Json &), bool wanted);

/// Gives the member with that key another, which shows that it is only a note.
void keepAsNote(Json &object, const QString &key);

/// The object that `parent` has under this number, however that is spelt, or else a new one.
Json numberedObject(const Json *parent, int number);

/// The counterpart of eachNumbered().
template <typename T, typename Convert>
void writeNumbered(Json &parent, const QString &key, const QMap<int, T> &values, Convert toJson)
{
    Json object = Json::object();
    for (const auto &[number, value] : values.asKeyValueRange())
        object.append(QString::number(number), toJson(value));
    parent.update(key, std::move(object), !values.isEmpty());
}

} // namespace rackpanel
