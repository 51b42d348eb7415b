#pragma once

#include <QString>

#include <variant>

namespace rackpanel {

/// A sentence for the user: the cause and, where there is one, the cure.
struct Error
{
    QString text;
};

/// A value or the reason there is none; std::expected, which C++20 lacks.
template <typename T = std::monostate>
class [[nodiscard]] Result
{
public:
    Result() = default;
    Result(T value) : m_state(std::move(value)) {}
    Result(Error error) : m_state(std::move(error)) {}

    explicit operator bool() const { return m_state.index() == 0; }
    T &operator*() { return std::get<T>(m_state); }
    const T &operator*() const { return std::get<T>(m_state); }
    T *operator->() { return &**this; }
    const T *operator->() const { return &**this; }
    /// Empty when there is a value.
    Error error() const { return *this ? Error{} : std::get<Error>(m_state); }

private:
    std::variant<T, Error> m_state;
};

} // namespace rackpanel
