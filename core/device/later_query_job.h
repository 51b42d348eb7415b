#pragma once

#include "core/base/text.h"
#include "core/device/switcher_jobs.h"

namespace rackpanel {

/// What the jobs have in common: asking, and reading one output.
class MatrixSwitcher::LaterModelJobs::QueryJob : public DeviceJob
{
public:
    explicit QueryJob(MatrixSwitcher &switcher) : DeviceJob(switcher), m_switcher(switcher) {}

protected:
    using Kind = SwitcherMessage::Kind;
    using Reason = SwitcherMessage::Reason;
    /// Empty if none came.
    using Answer = std::optional<SwitcherMessage>;
    struct ReadFailure
    {
        QString reason;
        /// It took seconds to find out.
        bool wasSlow = false;
    };
    using ReadDone = std::function<void(const std::optional<ReadFailure> &)>;

    SwitcherMessage message(Kind kind, int output, int input = offInput) const
    {
        return {.kind = kind,
                .machine = m_switcher.machine(),
                .output = output,
                .input = input,
                .level = m_switcher.model().level,
                .avoidsJointLayer = m_switcher.m_refusesJointLayer};
    }

    /// Asks once. Without an answer, it makes sure that the unit is still there before going on.
    void ask(const SwitcherMessage &query, const std::function<void(const Answer &)> &then)
    {
        const SwitcherCodec &codec = m_switcher.m_codec;
        const bool isAnonymous = query.kind == Kind::QueryRoute && codec.traits().anonymousStatus;
        m_answer.reset();
        send({.frame = codec.encode(query),
              .match =
                  [this, &codec, query, isAnonymous](QByteArrayView frame) {
                      m_answer = codec.answerIn(frame, query);
                      if (m_answer && !m_switcher.isOwn(*m_answer))
                          m_answer.reset();
                      if (!m_answer)
                          return Match::No;
                      // An error may belong to something else, and then the status is still to
                      // come.
                      return isAnonymous && m_answer->kind == Kind::Refused ? Match::Perhaps
                                                                            : Match::Yes;
                  },
              .extraWait = codec.traits().thinkTime,
              .isAnonymous = isAnonymous,
              .waitsForStrays = isAnonymous},
             [this, then](bool answered) {
                 if (answered)
                     then(Answer(m_answer));
                 else
                     ping([then] { then({}); });
             });
    }

    /// Afterwards the output is either confirmed, or marked as unknown with the reason.
    void readOutput(int output, const ReadDone &done)
    {
        m_failures = 0;
        m_statuses.clear();
        m_switcher.m_stated.remove(output);
        askForOutput(output, [this, output, done](const std::optional<ReadFailure> &failure) {
            if (failure)
                m_switcher.markUnconfirmed({output});
            done(failure);
        });
    }

    QString refusalText(const SwitcherMessage &refusal) const
    {
        const auto says = [&refusal](const QString &text) { return text.arg(refusal.text); };
        switch (refusal.reason) {
        case Reason::LoginNeeded:
            return says(tr("The switcher demands a login (%1), which is not supported. Turn its "
                           "security off."));
        case Reason::UnknownCommand:
            return says(m_switcher.m_codec.traits().dialect.isEmpty()
                            ? tr("The switcher does not know the command (%1). Check the model "
                                 "and the level.")
                            : tr("The switcher does not know the command (%1). Check the model, "
                                 "the level and the dialect. X-ROUTE is not supported."));
        case Reason::OutOfRange:
            return says(tr("The switcher has no such input, output or level (%1). Check the model "
                           "and its size."));
        case Reason::Busy:
            return says(tr("The switcher is busy (%1)."));
        case Reason::Unstated:
            break;
        }
        return says(tr("The switcher refused (%1). Its front panel may be in use."));
    }

    QString silenceText(int output) const
    {
        return tr("Output %1 does not report its state. Check the model, its size and the level.")
            .arg(output);
    }

    MatrixSwitcher &m_switcher;

private:
    void askForOutput(int output, const ReadDone &done)
    {
        constexpr int mostFailures = 2;
        ask(message(Kind::QueryRoute, output), [this, output, done](const Answer &answer) {
            // Some units switch layer 12, but read only layer 1. So each refusal tries the other.
            if (answer && answer->kind == Kind::Refused && answer->reason != Reason::Busy)
                m_switcher.m_refusesJointLayer = !m_switcher.m_refusesJointLayer;
            if (answer && answer->kind == Kind::Status)
                weighStatus(output, answer->input, done);
            // An answer that names its output counts even if it was late.
            else if (m_switcher.m_stated.contains(output))
                judge(output, done);
            else if (++m_failures < mostFailures)
                askForOutput(output, done);
            else
                done(ReadFailure{answer ? refusalText(*answer) : silenceText(output),
                                 !answer || m_switcher.m_codec.traits().anonymousStatus});
        });
    }

    /// A status may be left over from another question, so news is believed only if it is repeated.
    void weighStatus(int output, int input, const ReadDone &done)
    {
        constexpr int mostAnswers = 5;
        const bool isExpected = m_statuses.isEmpty() ? m_switcher.reading(output).confirmed == input
                                                     : m_statuses.last() == input;
        m_statuses << input;
        if (isExpected) {
            m_switcher.take({output}, input);
            judge(output, done);
        } else if (m_statuses.size() < mostAnswers) {
            askForOutput(output, done);
        } else {
            done(ReadFailure{tr("The answers for output %1 contradict each other.").arg(output)});
        }
    }

    void judge(int output, const ReadDone &done)
    {
        if (m_switcher.reading(output).confirmed)
            done({});
        else if (m_switcher.m_ambiguous.contains(output))
            done(ReadFailure{tr("Output %1 reports input 0, which may mean off or the unit's first "
                                "input. Check This Unit, or rackctl check, finds out.")
                                 .arg(output)});
        else
            done(ReadFailure{tr("Output %1 is on an input beyond the %2 that are set up. Check the "
                                "model and its size.")
                                 .arg(num(output), num(m_switcher.model().inputs))});
    }

    Answer m_answer;
    int m_failures = 0;
    QList<int> m_statuses;
};

} // namespace rackpanel
