#pragma once

#include "core/base/doubt.h"

#include <QMap>

#include <optional>
#include <span>

namespace rackpanel {

/// Takes typed values out of a parsed file. It notes each thing that it cannot read as a Doubt, and
/// goes on. A doubt that arises outside doubtsIn() is an error for the whole file.
class JsonReader
{
public:
    static constexpr int currentVersion = 4;

    explicit JsonReader(QString file) : m_file(std::move(file)) {}

    std::optional<Error> error() const;
    /// What is odd but harmless.
    const QStringList &warnings() const { return m_warnings; }
    void warn(const Json &where, const QString &cause);
    void fail(const Json &where, const QString &cause);
    /// Notes the result's error, if it has one. Returns whether it has a value.
    template <typename T>
    bool check(const Json &where, const Result<T> &result)
    {
        if (!result)
            fail(where, result.error().text);
        return bool(result);
    }
    /// For a fault of an object's keys together, which no note can mend.
    void failWhole(const Json &object, const QString &cause);
    /// Runs `read`, and returns its doubts, which hold back only `object`: one for each key.
    Doubts doubtsIn(const Json &object, const std::function<void()> &read);

    /// Checks `format` and `version`.
    bool checkHeader(const Json &root, const QString &format, int newest = currentVersion);
    bool isObject(const Json &json);
    /// Checks that this is an object whose keys are `known` or a note. If it lacks one of `needed`,
    /// an unknown key is taken to mean that one.
    bool checkObject(const Json &json, const QStringList &known, const QStringList &needed = {});

    const Json &required(const Json &object, const QString &key);
    QString text(const Json &json);
    /// Each gives `usual` for a member that is absent or cannot be read.
    QString text(const Json &object, const QString &key, const QString &usual = {});
    bool boolean(const Json &object, const QString &key, bool usual = false);
    std::optional<int> number(const Json &json, const QString &what, int least, int most);
    /// Seconds as a number, or text such as "5m" or "500ms".
    std::optional<std::chrono::milliseconds> time(const Json &json, const QString &what,
                                                  std::chrono::milliseconds least,
                                                  std::chrono::milliseconds most);
    /// What `parse` makes of a member's text, or of a list's texts joined by commas.
    template <typename T>
    T parsed(const Json *member, Result<T> (*parse)(const QString &))
    {
        if (!member)
            return T();
        const Result<T> value = parse(listText(*member));
        return check(*member, value) ? *value : T();
    }
    /// Empty for a member that is absent.
    std::span<const Json> items(const Json *array);
    /// Visits the members of an object whose keys are the numbers of `what`.
    void eachNumbered(const Json *object, const QString &what, int most,
                      const std::function<void(int, const Json &)> &visit);

    static QString listText(const Json &value);

private:
    void mismatch(const Json &json, const QString &wanted);

    QString m_file;
    Doubts m_doubts;
    QStringList m_warnings;
};

/// The counterpart of checkHeader().
void writeHeader(Json &root, const QString &format);
/// What a writer starts from: the object that was read, or a new one if that was something else.
Json objectOf(const Json &origin);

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
