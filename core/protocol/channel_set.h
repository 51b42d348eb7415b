#pragma once

#include <QList>
#include <QString>

#include <initializer_list>

#include <bit>

namespace rackpanel {

/// Some of a device's outputs, relays or buttons, by the numbers printed on it (1 to 64).
class ChannelSet
{
public:
    static constexpr int largest = 64;

    constexpr ChannelSet() = default;
    constexpr ChannelSet(std::initializer_list<int> numbers)
    {
        for (const int number : numbers)
            insert(number);
    }
    /// Bit 0 is number 1.
    static constexpr ChannelSet fromBits(quint64 bits)
    {
        ChannelSet set;
        set.m_bits = bits;
        return set;
    }
    static constexpr ChannelSet upTo(int count)
    {
        checkFits(count);
        return fromBits(count >= largest ? ~quint64() : bit(std::max(count, 0) + 1) - 1);
    }

    constexpr quint64 bits() const { return m_bits; }
    constexpr bool isEmpty() const { return m_bits == 0; }
    constexpr bool contains(int number) const { return (m_bits & bit(number)) != 0; }
    constexpr bool containsAll(ChannelSet other) const { return (other - *this).isEmpty(); }
    /// A number below 1 stands for no channel. One that is too large is a mistake, and is logged.
    constexpr void insert(int number)
    {
        checkFits(number);
        m_bits |= bit(number);
    }
    constexpr void remove(int number) { m_bits &= ~bit(number); }

    QList<int> numbers() const
    {
        QList<int> result;
        for (quint64 left = m_bits; left != 0; left &= left - 1)
            result << std::countr_zero(left) + 1;
        return result;
    }
    template <typename Predicate>
    ChannelSet where(Predicate fits) const
    {
        ChannelSet result;
        for (const int number : numbers()) {
            if (fits(number))
                result.insert(number);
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
    static constexpr void checkFits(int number)
    {
        if (number > largest)
            qWarning("Channel %d is beyond the largest that a set can hold", number);
    }
    static constexpr quint64 bit(int number)
    {
        return number >= 1 && number <= largest ? quint64(1) << (number - 1) : 0;
    }

    quint64 m_bits = 0;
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
