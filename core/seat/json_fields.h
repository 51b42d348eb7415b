#pragma once

#include "core/base/result.h"

#include <QJsonArray>
#include <QList>
#include <QMap>

#include <chrono>
#include <optional>
#include <variant>

/// Writes values as JSON and reads them back, strictly, from one list of fields for each type.
namespace rackpanel::wire {

/// Each specialisation has write(), read() and describe(). describe() returns a text that changes
/// whenever the JSON layout does.
template <typename T>
struct Form;

template <typename T>
QJsonValue write(const T &value)
{
    return Form<T>::write(value);
}

template <typename T>
bool read(const QJsonValue &json, T &value)
{
    return Form<T>::read(json, value);
}

/// For a type that is sent as `Packed`. `Rule` has pack(), and an unpack() that returns a
/// Result if it can fail.
template <typename T, typename Packed, typename Rule = Form<T>>
struct PackedAs
{
    static QJsonValue write(const T &value) { return wire::write<Packed>(Rule::pack(value)); }
    static bool read(const QJsonValue &json, T &value)
    {
        Packed packed{};
        Result<T> unpacked = wire::read(json, packed) ? Result<T>(Rule::unpack(packed)) : Error{};
        if (unpacked)
            value = std::move(*unpacked);
        return bool(unpacked);
    }
    static QByteArray describe() { return Form<Packed>::describe(); }
};

template <>
struct Form<QString>
{
    static QJsonValue write(const QString &value) { return value; }
    static bool read(const QJsonValue &json, QString &value)
    {
        value = json.toString();
        return json.isString();
    }
    static QByteArray describe() { return "text"; }
};

template <std::integral T>
struct Form<T>
{
    static QJsonValue write(T value) { return static_cast<qint64>(value); }
    static bool read(const QJsonValue &json, T &value)
    {
        value = static_cast<T>(json.toInteger());
        return json.isDouble() && json == write(value);
    }
    static QByteArray describe() { return "whole"; }
};

template <typename Period>
struct Form<std::chrono::duration<std::int64_t, Period>>
    : PackedAs<std::chrono::duration<std::int64_t, Period>, std::int64_t>
{
    using Time = std::chrono::duration<std::int64_t, Period>;

    static std::int64_t pack(Time time) { return time.count(); }
    static Result<Time> unpack(std::int64_t count)
    {
        return count >= 0 ? Result<Time>(Time(count)) : Error{};
    }
    static QByteArray describe() { return "per" + QByteArray::number(Period::den); }
};

template <typename T>
struct Form<std::optional<T>>
{
    static QJsonValue write(const std::optional<T> &value)
    {
        return value ? wire::write(*value) : QJsonValue();
    }
    static bool read(const QJsonValue &json, std::optional<T> &value)
    {
        value.reset();
        return json.isNull() || wire::read(json, value.emplace());
    }
    static QByteArray describe() { return Form<T>::describe() + '?'; }
};

template <typename T>
struct Form<QList<T>>
{
    static QJsonValue write(const QList<T> &values)
    {
        QJsonArray json;
        for (const T &value : values)
            json.append(wire::write(value));
        return json;
    }
    static bool read(const QJsonValue &json, QList<T> &values)
    {
        values.clear();
        const QJsonArray items = json.toArray();
        return json.isArray()
               && std::all_of(items.begin(), items.end(), [&values](const QJsonValue &item) {
                      return wire::read(item, values.emplaceBack());
                  });
    }
    static QByteArray describe() { return Form<T>::describe() + '*'; }
};

/// Sends a struct as a JSON array of its fields. `Rule` provides fields() and `names`.
template <typename T, typename Rule = Form<T>>
struct Record
{
    static QJsonValue write(const T &value)
    {
        return std::apply(
            [](const auto &...field) {
                QJsonArray json;
                (json.append(wire::write(field)), ...);
                return json;
            },
            Rule::fields(value));
    }
    static bool read(const QJsonValue &json, T &value)
    {
        const QJsonArray items = json.toArray();
        qsizetype place = 0;
        const auto readAll = [&](auto &...field) {
            return items.size() == sizeof...(field) && (wire::read(items[place++], field) && ...);
        };
        return json.isArray() && std::apply(readAll, Rule::fields(value));
    }
    static QByteArray describe()
    {
        const T sample{};
        const auto all = []<typename... Fields>(const Fields &...) {
            return (QByteArray(Rule::names) + ... + Form<Fields>::describe());
        };
        return '(' + std::apply(all, Rule::fields(sample)) + ')';
    }
};

template <typename T>
requires std::is_empty_v<T>
struct Form<T> : Record<T>
{
    static constexpr const char *names = "";
    static std::tuple<> fields(const T &) { return {}; }
};

template <typename T>
requires(T::fieldNames != nullptr) struct Form<T> : Record<T>
{
    static constexpr const char *names = T::fieldNames;
    static auto fields(auto &record) { return T::fieldsOf(record); }
};

template <typename T>
struct Form<std::pair<int, T>> : Record<std::pair<int, T>>
{
    static constexpr const char *names = "number, value";
    static auto fields(auto &pair) { return std::tie(pair.first, pair.second); }
};

template <typename T>
struct Form<QMap<int, T>> : PackedAs<QMap<int, T>, QList<std::pair<int, T>>>
{
    static QList<std::pair<int, T>> pack(const QMap<int, T> &map)
    {
        return {map.keyValueBegin(), map.keyValueEnd()};
    }
    static QMap<int, T> unpack(const QList<std::pair<int, T>> &pairs)
    {
        QMap<int, T> map;
        for (const auto &[number, value] : pairs)
            map[number] = value;
        return map;
    }
};

/// Sent as [index, value].
template <typename... Kinds>
struct Form<std::variant<Kinds...>>
{
    static QJsonValue write(const std::variant<Kinds...> &value)
    {
        return QJsonArray{wire::write(value.index()),
                          std::visit([](const auto &held) { return wire::write(held); }, value)};
    }
    static bool read(const QJsonValue &json, std::variant<Kinds...> &value)
    {
        qint64 place = 0;
        return json.toArray().size() == 2
               && ((json[0] == place++ && wire::read(json[1], value.template emplace<Kinds>()))
                   || ...);
    }
    static QByteArray describe()
    {
        return (QByteArray("<") + ... + (Form<Kinds>::describe() + '|'));
    }
};

template <typename T, T last>
struct Choice : PackedAs<T, int, Choice<T, last>>
{
    static int pack(T value) { return static_cast<int>(value); }
    static Result<T> unpack(int number)
    {
        return number >= 0 && number <= pack(last) ? Result<T>(static_cast<T>(number)) : Error{};
    }
    static QByteArray describe() { return "to" + QByteArray::number(pack(last)); }
};

} // namespace rackpanel::wire

/// Names every field of a struct. It stops compiling when the struct gains or loses one.
#define RACKPANEL_RECORD(Type, ...)                                                                \
    template <>                                                                                    \
    struct Form<Type> : Record<Type>                                                               \
    {                                                                                              \
        static constexpr const char *names = #Type ": " #__VA_ARGS__;                              \
        static auto fields(auto &record)                                                           \
        {                                                                                          \
            auto &[__VA_ARGS__] = record;                                                          \
            return std::tie(__VA_ARGS__);                                                          \
        }                                                                                          \
    }

/// `Last` is the enumerator with the highest value.
#define RACKPANEL_CHOICE(Type, Last)                                                               \
    template <>                                                                                    \
    struct Form<Type> : Choice<Type, Type::Last>                                                   \
    {                                                                                              \
    }
