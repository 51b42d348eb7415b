#include "core/remote/web/tap_guard.h"

#include "core/base/text.h"
#include "core/rack/operations/timeliness.h"

#include <QRandomGenerator>
#include <QRegularExpression>

namespace rackpanel::web {

TapGuard::TapGuard(const Clock &clock)
    : m_clock(clock), m_run(QByteArray::number(QRandomGenerator::system()->generate64(), 16))
{
}

std::optional<TapGuard::Pass> TapGuard::checkStamp(const QByteArray &stamp, const QString &keyName,
                                                   const Reply &reply, Origin &origin)
{
    static const QRegularExpression form(R"(^(\w{1,32}) (\d{1,15}) (\w{1,32}) (\d{1,15})$)");
    constexpr qsizetype maxTaps = 4096;
    const auto answered = [&reply](const HttpAnswer &answer) {
        reply(answer);
        return std::optional<Pass>();
    };
    const QRegularExpressionMatch match = form.match(QString::fromLatin1(stamp));
    if (!match.hasMatch())
        return answered(
            errorAnswer(WrongCall, Text::tr("Rackpanel-Tap must be \"RUN TIME SENDER COUNT\".")));
    const Duration now = m_clock.now();
    std::erase_if(m_taps, [now](const auto &each) { return now - each.second->arrived > 30s; });

    const Id id(keyName, match.captured(3), match.captured(4).toLongLong());
    if (const auto known = m_taps.find(id); known != m_taps.end()) {
        Tap &first = *known->second;
        if (const std::optional<HttpAnswer> &answer = first.answer)
            return answered(*answer);
        first.waiting << reply;
        return std::optional<Pass>();
    }
    const Duration tappedAt = std::chrono::milliseconds(match.captured(2).toLongLong());
    // The stamp's time is meaningless if it comes from another run or lies in the future.
    origin.mayBeOld = match.captured(1) != m_run || tappedAt > now + Timeliness::longestTransit;
    if (!origin.mayBeOld)
        origin.askedAt = std::min(origin.askedAt.value_or(now), tappedAt);
    if (std::ssize(m_taps) >= maxTaps)
        return answered(errorAnswer(Unavailable, Text::tr("Too many taps have come.")));

    const auto tap = m_taps[id] = std::make_shared<Tap>(Tap{now, {}, {reply}});
    const auto replyToAll = [tap](const HttpAnswer &answer) {
        tap->answer = answer;
        for (const Reply &each : std::exchange(tap->waiting, {}))
            each(answer);
    };
    return Pass{replyToAll, std::bind_front(&TapGuard::checkTurn, this, id)};
}

Result<> TapGuard::checkTurn(const Id &id, const Request &request, const RackConfig &rack)
{
    const Targets subjects(withFollowers(request.allChanges(), rack), rack);
    const auto last =
        m_taps.upper_bound({std::get<0>(id), std::get<1>(id), std::numeric_limits<qint64>::max()});
    for (auto later = m_taps.upper_bound(id); later != last; ++later) {
        const auto &others = later->second->subjects;
        if (others.overlap(subjects) || (request.sequence && others.isEmpty()))
            return Error{Text::tr("A later tap arrived first, so this one was dropped.")};
    }
    m_taps.at(id)->subjects = subjects;
    return {};
}

} // namespace rackpanel::web
