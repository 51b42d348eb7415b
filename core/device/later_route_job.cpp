#include "core/device/later_query_job.h"

namespace rackpanel {

class MatrixSwitcher::LaterModelJobs::RouteJob final : public QueryJob
{
public:
    RouteJob(MatrixSwitcher &switcher, QMap<int, int> routes)
        : QueryJob(switcher), m_routes(std::move(routes))
    {
    }

private:
    /// Tries one frame for all the routes. What that leaves undone is routed one by one.
    void begin() override
    {
        const QList<int> left = (channels() - m_refused).numbers();
        if (left.isEmpty()) {
            finish(m_failure);
            return;
        }
        const bool isAll = left.size() == m_routes.size() && m_switcher.isRouteToAll(m_routes);
        const qsizetype count = !m_mayCombine ? 1
                                : isAll       ? left.size()
                                              : m_switcher.routesPerCommand();
        QList<SwitcherMessage> routes;
        m_outputs = {};
        for (const int output : left.mid(0, count)) {
            routes << message(Kind::Route, output, m_routes[output]);
            m_outputs.insert(output);
            m_before[output] = m_switcher.reading(output).confirmed;
            // This also keeps an earlier route, which is still being read back, from coming again.
            m_touchesBefore[output] = ++m_switcher.m_touches[output];
        }
        m_isCombined = routes.size() > 1;
        m_isList = m_isCombined && !isAll;
        m_refusal.reset();
        m_switcher.m_stated = m_switcher.m_stated - m_outputs;
        const SwitcherCodec &codec = m_switcher.m_codec;
        act(m_outputs,
            {.frame = m_isCombined && isAll
                          ? codec.encode(message(Kind::RouteAll, 0, m_routes.first()))
                          : codec.encodeRoutes(routes),
             .match = [this](QByteArrayView frame) { return match(frame); },
             .replyFrames = codec.format().isText ? static_cast<int>(routes.size()) : 1,
             .extraWait = codec.traits().thinkTime},
            [this](bool answered) {
                m_wasAnswered = answered;
                answered ? verify() : ping([this] { verify(); });
            });
    }

    Match match(QByteArrayView frame)
    {
        const SwitcherMessage reply = *m_switcher.m_codec.decode(frame);
        if (!m_switcher.isOwn(reply))
            return Match::No;
        if (reply.kind == Kind::Refused)
            m_refusal = reply;
        return m_refusal || reply.kind == Kind::Done || stated() == m_outputs ? Match::Yes
                                                                              : Match::No;
    }

    bool isSet(int output) const
    {
        return m_switcher.reading(output).confirmed == m_routes[output];
    }

    /// The outputs that the unit has said to be as asked, since the frame was sent.
    ChannelSet stated() const
    {
        return (m_outputs & m_switcher.m_stated).where([this](int each) { return isSet(each); });
    }

    void verify()
    {
        const ChannelSet said = stated();
        const ChannelSet done = said.where([this](int output) {
            return !m_switcher.mayEchoWithoutActing(output, m_routes[output]);
        });
        confirm(done);
        m_mayCombine &= !m_isCombined;
        if (m_isList && said != m_outputs
            && (m_refusal ? m_refusal->reason == Reason::UnknownCommand : !done.isEmpty()))
            m_switcher.m_takesLists = false;
        readBack((m_outputs - done).numbers());
    }

    /// An output that this neither confirms nor refuses is routed again.
    void readBack(const QList<int> &outputs)
    {
        if (outputs.isEmpty()) {
            begin();
            return;
        }
        const int output = outputs.first();
        readOutput(output, [this, output, outputs](const std::optional<ReadFailure> &failure) {
            if (isSet(output))
                confirm({output});
            else if (failure || !mayRepeat(output))
                refuse(output, m_refusal ? refusalText(*m_refusal)
                               : failure ? failure->reason
                                         : tr("The switcher answers, but the output is not on that "
                                              "input. Something else may have switched it."));
            readBack(outputs.sliced(1));
        });
    }

    /// Only if the frame was plainly not carried out, nothing else has touched the output, and it
    /// would not be late.
    bool mayRepeat(int output)
    {
        const bool wasNotTaken =
            m_isCombined || !m_wasAnswered || (m_refusal && m_refusal->reason == Reason::Busy);
        const quint64 ownStatements = m_switcher.m_codec.traits().anonymousStatus ? 0 : 1;
        const bool isUntouched =
            m_switcher.m_touches.value(output) <= m_touchesBefore.value(output) + ownStatements
            && (!m_before[output] || m_before[output] == m_switcher.reading(output).confirmed);
        const Duration readingTime =
            m_outputs.numbers().size() * 2 * (m_switcher.model().pause + 20ms);
        const bool isInTime = now() - actedAt() < 1500ms + readingTime;
        return wasNotTaken && isUntouched && isInTime && ++m_tries[output] < attempts;
    }

    void refuse(int output, const QString &reason)
    {
        if (m_refused.isEmpty())
            m_failure = {Outcome::Kind::Refused, reason};
        m_refused.insert(output);
    }

    QMap<int, int> m_routes;
    QMap<int, int> m_tries;
    ChannelSet m_refused;
    Outcome m_failure;
    bool m_mayCombine = true;
    // Of the last frame.
    ChannelSet m_outputs;
    bool m_isCombined = false;
    bool m_isList = false;
    bool m_wasAnswered = false;
    Answer m_refusal;
    QMap<int, std::optional<int>> m_before;
    QMap<int, quint64> m_touchesBefore;
};

std::unique_ptr<DeviceJob> MatrixSwitcher::LaterModelJobs::route(MatrixSwitcher &switcher,
                                                                 const QMap<int, int> &routes)
{
    return std::make_unique<RouteJob>(switcher, routes);
}

} // namespace rackpanel
