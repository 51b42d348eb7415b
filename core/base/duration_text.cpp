#include "core/base/duration_text.h"

#include "core/base/text.h"

#include <QRegularExpression>

#include <array>

namespace rackpanel {

namespace {

using Milliseconds = std::chrono::milliseconds;

/// Days, hours, minutes, seconds and milliseconds, in the order of the groups in unitOf().
constexpr std::array<qint64, 5> unitLengths{86'400'000, 3'600'000, 60'000, 1000, 1};
constexpr int hourUnit = 1;
constexpr int secondUnit = 3;

std::optional<int> unitOf(const QString &word)
{
    static const QRegularExpression units(
        R"(^(?:(d|days?)|(h|hrs?|hours?)|(m|mins?|minutes?)|(s|secs?|seconds?))"
        R"(|(ms|msecs?|milliseconds?))$)");
    const QRegularExpressionMatch match = units.match(word);
    return match.hasMatch() ? std::optional(match.lastCapturedIndex() - 1) : std::nullopt;
}

std::optional<Milliseconds> parseClockForm(const QString &text)
{
    static const QRegularExpression form(
        R"(^(?:(\d{1,5}):(?=[0-5]?\d:))?(\d{1,5}):([0-5]\d) ?([a-z]*)$)");
    const QRegularExpressionMatch match = form.match(text);
    if (!match.hasMatch())
        return std::nullopt;
    const std::chrono::seconds time(match.captured(1).toInt() * 3600LL
                                    + match.captured(2).toInt() * 60LL + match.captured(3).toInt());
    // A unit names the first number: "1:30 h" or "1:30 min".
    const int firstUnit = match.hasCaptured(1) ? hourUnit : hourUnit + 1;
    const std::optional<int> unit =
        match.captured(4).isEmpty() ? firstUnit : unitOf(match.captured(4));
    if (unit == firstUnit)
        return time;
    return unit == hourUnit ? std::optional(time * 60) : std::nullopt;
}

/// Whether these decimals of a larger unit could be meant as the next smaller one, as in "1.30h".
bool mayBeSexagesimal(const QString &decimals, int unit)
{
    const int value = decimals.toInt();
    return unit < secondUnit && decimals.size() == 2 && value < 60 && value % 25 != 0;
}

std::optional<Milliseconds> parseUnitForm(const QString &text)
{
    static const QRegularExpression part(
        R"(\G(?=[.,]?\d)(\d{0,9})(?:[.,](\d{1,3}))?(?!\d) ?([a-z]*)\.?(?:,? (?:and )?|\b|$))");
    qint64 total = 0;
    qsizetype end = 0;
    int lastUnit = -1;
    static const QRegularExpression unitBeforeDigit(R"((?<=[a-z])(?=\d))");
    const QString spaced = QString(text).replace(unitBeforeDigit, " ");
    for (const QRegularExpressionMatch &match : part.globalMatch(spaced)) {
        end = match.capturedEnd();
        const qint64 whole = match.captured(1).toLongLong();
        const QString decimals = match.captured(2);
        const bool hasUnit = !match.captured(3).isEmpty();
        // A last number with no unit is in seconds, or in the unit after the one before it.
        const int unit = hasUnit ? unitOf(match.captured(3)).value_or(-1)
                                 : (lastUnit < 0 ? secondUnit : lastUnit + 1);
        // "1.500" is fifteen hundred in much of the world.
        const bool mayBeThousands =
            whole > 0 && decimals.size() == 3 && (!hasUnit || unit > secondUnit);
        const bool isBadRest =
            !hasUnit
            && (end < spaced.size() || (lastUnit >= 0 && (unit > secondUnit || whole >= 60)));
        if (unit <= lastUnit || isBadRest || mayBeThousands || mayBeSexagesimal(decimals, unit))
            return std::nullopt;
        const qint64 length = unitLengths.at(static_cast<size_t>(lastUnit = unit));
        total += whole * length + decimals.leftJustified(3, '0').toInt() * length / 1000;
    }
    return end > 0 && end == spaced.size() ? std::optional(Milliseconds(total)) : std::nullopt;
}

} // namespace

std::optional<std::chrono::milliseconds> parseFineTime(const QString &text)
{
    if (const std::optional<int> plain = parseWholeNumber(text))
        return *plain >= 0 ? std::optional(std::chrono::seconds(*plain)) : std::nullopt;
    const QString typed = text.simplified().toLower();
    return typed.contains(':') ? parseClockForm(typed) : parseUnitForm(typed);
}

std::optional<std::chrono::seconds> parseDuration(const QString &text)
{
    const std::optional<Milliseconds> time = parseFineTime(text);
    if (!time || time->count() % 1000 != 0)
        return std::nullopt;
    return std::chrono::floor<std::chrono::seconds>(*time);
}

QString formatDuration(std::chrono::seconds duration)
{
    const qint64 total = duration.count();
    QStringList parts;
    if (total >= 3600)
        parts << num(total / 3600) + 'h';
    if (total / 60 % 60 != 0)
        parts << num(total / 60 % 60) + 'm';
    if (total % 60 != 0 || total == 0)
        parts << num(total % 60) + 's';
    return parts.join(' ');
}

QString formatFineTime(std::chrono::milliseconds time)
{
    const auto whole = std::chrono::floor<std::chrono::seconds>(time);
    return whole == time
               ? formatDuration(whole)
               : QString::number(std::chrono::duration<double>(time).count(), 'g', 12) + 's';
}

QString formatCountdown(std::chrono::seconds duration)
{
    const qint64 total = duration.count();
    const auto twoDigits = [](qint64 value) { return num(value).rightJustified(2, '0'); };
    const QString head =
        total >= 3600 ? num(total / 3600) + ':' + twoDigits(total / 60 % 60) : num(total / 60);
    return head + ':' + twoDigits(total % 60);
}

} // namespace rackpanel
