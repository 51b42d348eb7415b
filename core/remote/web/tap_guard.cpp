#include "core/remote/web/tap_guard.h"

#include "core/text.h"

#include <QRandomGenerator>
#include <QRegularExpression>

namespace rackpanel::web {

TapGuard::TapGuard(const Clock &clock)
    : m_clock(clock), m_run(QByteArray::number(QRandomGenerator::system()->generate64(), 16))
{
}

Result<std::optional<Reply>> TapGuard::admit(const QByteArray &stamp, const QString &keyName,
                                             const Reply &reply)
{
    static const QRegularExpression form(R"(^(\w{1,32}) (\d{1,15}) (\w{1,32}) (\d{1,15})$)");
    constexpr qsizetype maxSenders = 4096;
    const auto answered = [&reply](const HttpAnswer &answer) {
        reply(answer);
        return std::optional<Reply>();
    };
    const QRegularExpressionMatch match = form.match(QString::fromLatin1(stamp));
    if (!match.hasMatch())
        return answered(
            errorAnswer(WrongCall, Text::tr("Rackpanel-Tap must be \"RUN TIME SENDER COUNT\".")));
    const Duration now = m_clock.now();
    m_latest.removeIf([now](const auto &each) { return now - each.value()->arrived > 30s; });

    const std::pair sender(keyName, match.captured(3).toLatin1());
    const qint64 count = match.captured(4).toLongLong();
    const std::shared_ptr<Tap> last = m_latest.value(sender);
    if (last && last->count == count) {
        if (last->answer)
            return answered(*last->answer);
        last->waiting << reply;
        return std::optional<Reply>();
    }
    const Duration way = now - std::chrono::milliseconds(match.captured(2).toLongLong());
    if (match.captured(1) != m_run || std::chrono::abs(way) > longestWay)
        return Error{
            Text::tr("The tap was too long on its way, and was dropped. Look, and tap again.")};
    if (last && last->count > count)
        return Error{Text::tr("A later tap arrived first, so this one was dropped.")};
    if (!last && m_latest.size() >= maxSenders)
        return answered(errorAnswer(Unavailable, Text::tr("Too many pages are in use.")));

    const auto tap = std::make_shared<Tap>(Tap{count, now, {}, {reply}});
    m_latest[sender] = tap;
    return std::optional<Reply>([tap](const HttpAnswer &answer) {
        tap->answer = answer;
        for (const Reply &each : std::exchange(tap->waiting, {}))
            each(answer);
    });
}

} // namespace rackpanel::web
