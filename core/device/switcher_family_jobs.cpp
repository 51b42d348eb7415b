#include "core/base/text.h"
#include "core/device/switcher_jobs.h"

namespace rackpanel {

/// What the jobs have in common: asking, and reading one output.
class MatrixSwitcher::FamilyJobs::QueryJob : public DeviceJob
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
        bool wasSilent = false;
    };
    using ReadDone = std::function<void(const std::optional<ReadFailure> &)>;

    SwitcherMessage message(Kind kind, int output, int input = offInput) const
    {
        return {.kind = kind,
                .machine = m_switcher.machine(),
                .output = output,
                .input = input,
                .level = m_switcher.model().level};
    }

    /// Asks once. Without an answer, it makes sure that the unit is still there before going on.
    void ask(const SwitcherMessage &query, const std::function<void(const Answer &)> &then)
    {
        const SwitcherCodec &codec = m_switcher.m_codec;
        const bool isAnonymous = query.kind == Kind::QueryRoute && codec.traits().anonymousStatus;
        m_answer.reset();
        send({.frame = codec.encode(query),
              .match =
                  [this, &codec, query](QByteArrayView frame) {
                      m_answer = codec.answerIn(frame, query);
                      if (m_answer && !m_switcher.isOwn(*m_answer))
                          m_answer.reset();
                      return m_answer ? Match::Yes : Match::No;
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
            if (answer && answer->kind == Kind::Status)
                weighStatus(output, answer->input, done);
            // An answer that names its output counts even if it was late.
            else if (m_switcher.m_stated.contains(output))
                judge(output, done);
            else if (++m_failures < mostFailures)
                askForOutput(output, done);
            else
                done(ReadFailure{answer ? refusalText(*answer) : silenceText(output), !answer});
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
                                "input. Check that the inputs' numbers match its front panel.")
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

class MatrixSwitcher::FamilyJobs::ReadJob final : public QueryJob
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
            finish({Outcome::Kind::Refused, silenceText(m_output)});
            return;
        }
        readOutput(m_output, [this](const std::optional<ReadFailure> &failure) {
            *m_silentOutputs = failure && failure->wasSilent ? *m_silentOutputs + 1 : 0;
            finish(failure ? Outcome{Outcome::Kind::Refused, failure->reason} : Outcome());
        });
    }

    int m_output;
    std::shared_ptr<int> m_silentOutputs;
};

/// Never fails, since few units report signals.
class MatrixSwitcher::FamilyJobs::SignalJob final : public QueryJob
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
            std::optional<bool> &answers = m_switcher.m_answersSignalQuery;
            const bool isReported = answer && answer->kind == Kind::Signal;
            if (!isReported && !answers && !answer && !std::exchange(m_isRepeated, true)) {
                begin();
                return;
            }
            if (isReported)
                answers = true;
            else if (!answers && !(answer && answer->reason == Reason::Busy))
                answers = false;
            else if (m_switcher.m_signals.remove(m_input) > 0)
                emit m_switcher.changed();
            finish();
        });
    }

    int m_input;
    bool m_isRepeated = false;
};

class MatrixSwitcher::FamilyJobs::RouteJob final : public QueryJob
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
        const bool isAll = m_switcher.routesAll() && left.size() == m_switcher.model().outputs
                           && m_routes.keys(m_routes.first()).size() == left.size();
        const qsizetype count = !m_mayCombine ? 1
                                : isAll       ? left.size()
                                              : m_switcher.routesPerCommand();
        QList<SwitcherMessage> routes;
        m_outputs = {};
        for (const int output : left.mid(0, count)) {
            routes << message(Kind::Route, output, m_routes[output]);
            m_outputs.insert(output);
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
            [this](bool answered) { answered ? verify() : ping([this] { verify(); }); });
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
        ChannelSet outputs;
        for (const int output : (m_outputs & m_switcher.m_stated).numbers()) {
            if (isSet(output))
                outputs.insert(output);
        }
        return outputs;
    }

    void verify()
    {
        ChannelSet done = stated();
        const bool isIncomplete = done != m_outputs;
        for (const int output : done.numbers()) {
            if (m_switcher.mayEchoWithoutActing(output, m_routes[output]))
                done.remove(output);
        }
        confirm(done);
        m_mayCombine &= !m_isCombined;
        if (m_isList && isIncomplete
            && (m_refusal ? m_refusal->reason == Reason::UnknownCommand : !done.isEmpty()))
            m_switcher.m_takesLists = false;
        readBack(m_isCombined && m_refusal ? QList<int>() : (m_outputs - done).numbers());
    }

    void readBack(const QList<int> &outputs)
    {
        if (outputs.isEmpty()) {
            begin();
            return;
        }
        const int output = outputs.first();
        readOutput(output, [this, output, outputs](const std::optional<ReadFailure> &failure) {
            const bool mayRepeat = !failure && (!m_refusal || m_refusal->reason == Reason::Busy);
            if (isSet(output))
                confirm({output});
            else if (!m_isCombined && (!mayRepeat || ++m_tries[output] == attempts))
                refuse(output, m_refusal ? refusalText(*m_refusal)
                               : failure ? failure->reason
                                         : tr("The switcher answers, but did not make the route. "
                                              "Check the model, and whether the unit's audio is "
                                              "set to follow its video."));
            readBack(outputs.sliced(1));
        });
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
    Answer m_refusal;
};

std::unique_ptr<DeviceJob> MatrixSwitcher::FamilyJobs::read(MatrixSwitcher &switcher, int output,
                                                            std::shared_ptr<int> silentOutputs)
{
    return std::make_unique<ReadJob>(switcher, output, std::move(silentOutputs));
}

std::unique_ptr<DeviceJob> MatrixSwitcher::FamilyJobs::readSignal(MatrixSwitcher &switcher,
                                                                  int input)
{
    return std::make_unique<SignalJob>(switcher, input);
}

std::unique_ptr<DeviceJob> MatrixSwitcher::FamilyJobs::route(MatrixSwitcher &switcher,
                                                             const QMap<int, int> &routes)
{
    return std::make_unique<RouteJob>(switcher, routes);
}

} // namespace rackpanel
