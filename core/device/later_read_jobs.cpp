#include "core/device/later_query_job.h"

namespace rackpanel {

class MatrixSwitcher::LaterModelJobs::ReadJob final : public QueryJob
{
public:
    ReadJob(MatrixSwitcher &switcher, int output, std::shared_ptr<int> silentOutputs)
        : QueryJob(switcher), m_output(output), m_silentOutputs(std::move(silentOutputs))
    {
    }

private:
    void begin() override
    {
        // Each silent output costs seconds, and a wrong size or level makes dozens of them.
        if (*m_silentOutputs >= 2) {
            m_switcher.markUnconfirmed({m_output});
            finishAsRefused(silenceText(m_output));
            return;
        }
        readOutput(m_output, [this](const std::optional<ReadFailure> &failure) {
            *m_silentOutputs = failure && failure->wasSlow ? *m_silentOutputs + 1 : 0;
            finish(failure ? Outcome{Outcome::Kind::Refused, failure->reason} : Outcome());
        });
    }

    int m_output;
    std::shared_ptr<int> m_silentOutputs;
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
                                                                std::shared_ptr<int> silentOutputs)
{
    return std::make_unique<ReadJob>(switcher, output, std::move(silentOutputs));
}

std::unique_ptr<DeviceJob> MatrixSwitcher::LaterModelJobs::readSignal(MatrixSwitcher &switcher,
                                                                      int input)
{
    return std::make_unique<SignalJob>(switcher, input);
}

} // namespace rackpanel
