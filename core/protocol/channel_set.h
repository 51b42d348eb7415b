#pragma once

#include <QList>
#include <QString>

#include <initializer_list>

namespace rackpanel {

/// Some of a device's outputs, relays or buttons, by the numbers printed on it (1 to 31).
/// Other numbers are never in it.
class ChannelSet
{
public:
    constexpr ChannelSet() = default;
    constexpr ChannelSet(std::initializer_list<int> numbers)
    {
        for (const int number : numbers)
            insert(number);
    }
    /// Bit 0 is number 1.
    static constexpr ChannelSet fromBits(quint32 bits)
    {
        ChannelSet set;
        set.m_bits = bits;
        return set;
    }
    static constexpr ChannelSet upTo(int count) { return fromBits((1U << count) - 1); }

    constexpr quint32 bits() const { return m_bits; }
    constexpr bool isEmpty() const { return m_bits == 0; }
    constexpr bool contains(int number) const { return (m_bits & bit(number)) != 0; }
    constexpr bool containsAll(ChannelSet other) const { return (other - *this).isEmpty(); }
    constexpr void insert(int number) { m_bits |= bit(number); }
    constexpr void remove(int number) { m_bits &= ~bit(number); }

    QList<int> numbers() const
    {
        QList<int> result;
        for (int number = 1; number < 32; ++number) {
            if (contains(number))
                result << number;
        }
        return result;
    }

    friend constexpr ChannelSet operator|(ChannelSet a, ChannelSet b)
    {
        return fromBits(a.m_bits | b.m_bits);
    }
    friend constexpr ChannelSet operator&(ChannelSet a, ChannelSet b)
    {
        return fromBits(a.m_bits & b.m_bits);
    }
    friend constexpr ChannelSet operator^(ChannelSet a, ChannelSet b)
    {
        return fromBits(a.m_bits ^ b.m_bits);
    }
    friend constexpr ChannelSet operator-(ChannelSet a, ChannelSet b)
    {
        return fromBits(a.m_bits & ~b.m_bits);
    }
    friend constexpr bool operator==(ChannelSet, ChannelSet) = default;

private:
    static constexpr quint32 bit(int number)
    {
        return number >= 1 && number < 32 ? 1U << (number - 1) : 0;
    }

    quint32 m_bits = 0;
};

/// "1, 2, 5"
inline QString toText(ChannelSet set)
{
    QString text;
    for (const int number : set.numbers())
        text += (text.isEmpty() ? "" : ", ") + QString::number(number);
    return text;
}

} // namespace rackpanel
