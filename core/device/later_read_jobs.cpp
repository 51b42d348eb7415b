#include "core/device/later_query_job.h"

namespace rackpanel {

class MatrixSwitcher::LaterModelJobs::ReadJob final : public QueryJob
{
public:
    ReadJob(MatrixSwitcher &switcher, int output, std::shared_ptr<Round> round)
        : QueryJob(switcher), m_output(output), m_round(std::move(round))
    {
    }

private:
    void begin() override
    {
        if (m_output == 0) {
            readList();
        } else if (m_round->listed.contains(m_output) && m_switcher.reading(m_output).confirmed) {
            finish();
        } else if (m_round->silentOutputs >= 2) {
            // Each silent output costs seconds, and a wrong size or level makes dozens of them.
            m_switcher.markUnconfirmed({m_output});
            finishAsRefused(silenceText(m_output));
        } else {
            readOutput(m_output, [this](const std::optional<ReadFailure> &failure) {
                m_round->silentOutputs =
                    failure && failure->wasSlow ? m_round->silentOutputs + 1 : 0;
                finish(failure ? Outcome{Outcome::Kind::Refused, failure->reason} : Outcome());
            });
        }
    }

    /// The list may come in one line or in many. Anything else ends the wait for it.
    void readList()
    {
        const auto match = [this](QByteArrayView frame) {
            for (const SwitcherMessage &message : m_switcher.m_codec.decodeAll(frame)) {
                if (message.kind != Kind::Route && message.kind != Kind::Signal)
                    return Match::Perhaps;
                if (message.kind == Kind::Route && m_switcher.isOwn(message)
                    && message.isAbout(m_switcher.model().level))
                    m_round->listed.insert(message.output);
            }
            return m_round->listed.containsAll(ChannelSet::upTo(m_switcher.model().outputs))
                       ? Match::Yes
                       : Match::No;
        };
        send({.frame = m_switcher.m_codec.encode(message(Kind::QueryRoute, 0)),
              .match = match,
              .replyFrames = m_switcher.model().outputs,
              .extraWait = m_switcher.m_codec.traits().thinkTime},
             [this](bool answered) {
                 m_switcher.m_listsOutputs = m_round->listed.numbers().size() > 1;
                 answered ? finish() : ping([this] { finish(); });
             });
    }

    int m_output;
    std::shared_ptr<Round> m_round;
};

/// Never fails, since few units report signals.
class MatrixSwitcher::LaterModelJobs::SignalJob final : public QueryJob
{
public:
    SignalJob(MatrixSwitcher &switcher, int input) : QueryJob(switcher), m_input(input) {}

private:
    void begin() override
    {
        if (m_switcher.m_answersSignalQuery == false) {
            finish();
            return;
        }
        ask(message(Kind::QuerySignal, 0, m_input), [this](const Answer &answer) {
            std::optional<bool> &isSupported = m_switcher.m_answersSignalQuery;
            const bool isReported = answer && answer->kind == Kind::Signal;
            if (!answer && !isSupported && !std::exchange(m_isRepeated, true)) {
                begin();
                return;
            }
            if (isReported)
                isSupported = true;
            else if (!isSupported && !(answer && answer->reason == Reason::Busy))
                isSupported = false;
            else if (m_switcher.m_signals.remove(m_input) > 0)
                emit m_switcher.changed();
            finish();
        });
    }

    int m_input;
    bool m_isRepeated = false;
};

std::unique_ptr<DeviceJob> MatrixSwitcher::LaterModelJobs::read(MatrixSwitcher &switcher,
                                                                int output,
                                                                std::shared_ptr<Round> round)
{
    return std::make_unique<ReadJob>(switcher, output, std::move(round));
}

std::unique_ptr<DeviceJob> MatrixSwitcher::LaterModelJobs::readSignal(MatrixSwitcher &switcher,
                                                                      int input)
{
    return std::make_unique<SignalJob>(switcher, input);
}

} // namespace rackpanel
