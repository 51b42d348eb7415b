#include "core/base/text.h"
#include "core/device/switcher_jobs.h"

namespace rackpanel {

class MatrixSwitcher::FixedJobs::ReadJob final : public DeviceJob
{
public:
    ReadJob(MatrixSwitcher &switcher, int output)
        : DeviceJob(switcher), m_switcher(switcher), m_output(output)
    {
    }

private:
    void begin() override
    {
        if (m_output == 0) {
            readType();
            return;
        }
        send(m_switcher.statusQuery(m_output, attempts), [this](bool answered) {
            if (answered) {
                judge();
            } else if (m_output == 1 && m_switcher.statusFrames() == 1) {
                finishAsSilent();
            } else {
                m_switcher.markUnconfirmed(m_switcher.answeredWith(m_output));
                giveUp(tr("Not every output reports its state. Check that the unit is a %1.")
                           .arg(m_switcher.model().name));
            }
        });
    }

    /// An input that the model lacks is either noise or the sign of a larger model.
    void judge()
    {
        if (m_switcher.reading(m_output).confirmed)
            finish();
        else if (++m_oddAnswers < attempts)
            begin();
        else
            finishAsRefused(tr("Output %1 is on an input that a %2 does not have. Check the model.")
                                .arg(num(m_output), m_switcher.model().name));
    }

    void readType()
    {
        const SwitcherCodec &codec = m_switcher.m_codec;
        const auto isType = [&codec](QByteArrayView frame) {
            return codec.decode(frame)->kind == SwitcherMessage::Kind::Type ? Match::Yes
                                                                            : Match::No;
        };
        // The type is optional: a unit that does not report it still works.
        send({.frame = codec.encode(
                  {.kind = SwitcherMessage::Kind::QueryType, .machine = m_switcher.machine()}),
              .match = isType},
             [this](bool) { finish(); });
    }

    MatrixSwitcher &m_switcher;
    int m_output;
    int m_oddAnswers = 0;
};

class MatrixSwitcher::FixedJobs::RouteJob final : public DeviceJob
{
public:
    RouteJob(MatrixSwitcher &switcher, int input)
        : DeviceJob(switcher),
          m_switcher(switcher),
          m_request{.machine = switcher.machine(), .input = input}
    {
    }

private:
    using Kind = SwitcherMessage::Kind;

    /// One frame sets all outputs. If any is withheld, the others are routed one by one.
    void begin() override
    {
        const ChannelSet left = channels() - m_done;
        if (left.isEmpty()) {
            finish();
            return;
        }
        const bool all =
            m_switcher.routesAll() && left == ChannelSet::upTo(m_switcher.model().outputs);
        m_request.kind = all ? Kind::RouteAll : Kind::Route;
        m_request.output = all ? 0 : left.numbers().constFirst();
        m_outputs = all ? left : ChannelSet{m_request.output};
        m_reply.reset();
        const bool anonymous = m_switcher.m_codec.traits().anonymousReplies;
        const bool clear = m_switcher.isSynchronised() && now() >= m_switcher.m_repliesUnclearUntil;
        act(m_outputs,
            {.frame = m_switcher.m_codec.encode(m_request),
             .match =
                 [this](QByteArrayView frame) { return match(*m_switcher.m_codec.decode(frame)); },
             .attempts = anonymous ? 1 : attempts},
            [this, anonymous, clear](bool answered) {
                ++m_tries;
                if (anonymous) {
                    judgeAnonymousReply(clear);
                } else if (answered) {
                    m_done = m_done | m_outputs;
                    begin();
                } else {
                    fail();
                }
            });
    }

    Match match(const SwitcherMessage &message)
    {
        const bool statesIt = message.kind == m_request.kind && message.output == m_request.output
                              && message.input == m_request.input;
        if (!statesIt && message.kind != Kind::Done && message.kind != Kind::Refused)
            return Match::No;
        m_reply = message.kind;
        return Match::Yes;
    }

    void judgeAnonymousReply(bool clear)
    {
        m_switcher.m_repliesUnclearUntil =
            now() + m_switcher.line().settings().timeout * (m_reply ? 1 : 8);
        if (m_reply == Kind::Route || (m_reply == Kind::Done && clear)) {
            m_switcher.report({.number = m_request.output, .to = m_request.input});
            finish();
            return;
        }
        // The reply is missing, or may be a late or doubled one. Only the status can tell.
        send(m_switcher.statusQuery(m_request.output, 2), [this, clear](bool answered) {
            const bool refused = m_reply == Kind::Refused && (clear || m_tries > 1);
            if (answered && m_switcher.reading(m_request.output).confirmed == m_request.input)
                finish();
            else if (answered && (refused || m_tries == attempts))
                finishAsRefused(
                    m_request.input == offInput
                        ? tr("The switcher refused to disconnect the output. Some units "
                             "cannot; route an unused input instead.")
                        : tr("The switcher refused the route. Check the model."));
            else if (answered)
                begin();
            else
                fail();
        });
    }

    void fail()
    {
        // The outputs may have switched even without an answer.
        m_switcher.markUnconfirmed(m_outputs);
        giveUp(
            tr("The switcher answers, but did not confirm the route. Check that the unit is a %1.")
                .arg(m_switcher.model().name));
    }

    MatrixSwitcher &m_switcher;
    ChannelSet m_outputs; ///< those that m_request sets
    ChannelSet m_done;
    SwitcherMessage m_request;
    std::optional<Kind> m_reply;
    int m_tries = 0;
};

std::unique_ptr<DeviceJob> MatrixSwitcher::FixedJobs::read(MatrixSwitcher &switcher, int output)
{
    return std::make_unique<ReadJob>(switcher, output);
}

std::unique_ptr<DeviceJob> MatrixSwitcher::FixedJobs::route(MatrixSwitcher &switcher, int input)
{
    return std::make_unique<RouteJob>(switcher, input);
}

} // namespace rackpanel
