#pragma once

#include "core/model/change.h"
#include "core/model/running_sequence.h"
#include "core/rack/sequences/roll_call.h"

#include <QObject>
#include <QPointer>
#include <QSet>

#include <map>

namespace rackpanel {

class Device;
class PresetIndex;
class Rack;

/// Runs sequences, and decides when one ends early. Each step is a request like any other.
class Sequencer : public QObject
{
    Q_OBJECT

public:
    using Finished = std::function<void(const Report &)>;

    Sequencer(Rack &rack, Clock &clock) : m_rack(rack), m_clock(clock) {}

    /// Only for Rack::submit(). `finished` runs once: at once if this returns false, which means
    /// that the sequence was refused.
    bool start(quint64 operation, const Request &request, const Finished &finished);
    /// Oldest first.
    QList<RunningSequence> running() const;
    /// Whether one is running that will end by itself.
    bool hasWorkToFinish() const;
    bool isRepeatingStep(quint64 operation) const;

    /// Stopping a sequence drops what it has not sent, and switches nothing.
    void stop(quint64 operation, const Requester &by);
    /// Stops all if `name` is empty. A name that neither runs nor is in `presets` is an error.
    Result<QList<RunningSequence>> stopNamed(const std::optional<QString> &name,
                                             const PresetIndex &presets, const Requester &by);
    /// Ends a sequence whose caller has gone.
    void abandon(quint64 operation);
    void endAll(const QString &reason);
    /// Ends the earlier sequences whose remaining steps contradict `changes`. One that does not
    /// repeat only leaves out the routes that are contradicted, if it has more to do.
    void giveWay(const Precedence &precedence, const Request &request,
                 const QList<Change> &changes);
    /// Whether the sequence has left that output to a later route.
    bool hasYielded(quint64 operation, const ChannelId &output) const;
    /// The changes that the sequence has yet to make; empty if it has ended.
    QList<Change> changesAhead(quint64 operation) const;

signals:
    void changed();
    /// A sequence has been accepted. Rack::finished() is emitted for refused ones too.
    void began(quint64 operation, const rackpanel::Request &request);
    /// Something has failed in a sequence that repeats, and it goes on. Emitted once per cause.
    void wentOnAfter(const QString &cause, const rackpanel::Request &sequence);
    void stepBegan(const rackpanel::RunningSequence &where);

private:
    /// A device as it was when the sequence started.
    struct Need
    {
        /// An edit of the rack can give an id to other hardware.
        QPointer<const Device> unit;
        int lastStep = 0;
    };

    struct Run
    {
        Sequence sequence;
        Report report;
        Finished finished;
        QHash<QString, Need> needs;
        std::unique_ptr<Timer> timer;
        /// The step under way, and the first that has not begun.
        int step = 0;
        int next = 0;
        Duration roundBegan{};
        std::optional<Duration> waitEnds;
        std::unique_ptr<RollCall> awaiting;
        QSet<ChannelId> yielded;
        /// The run cannot conclude until that step has reported.
        bool hasOpenStep = false;
        quint64 stepOperation = 0;
        /// Why the run is ending; empty while it is not.
        QString reason;
        /// The relays switched on in this round. They must still be on before more go on.
        QSet<ChannelId> poweredOn;
        /// The cards of `poweredOn` have been read for the next step.
        bool hasCheckedPower = false;
        /// The failures already reported, so that a repeating sequence reports each only once.
        QStringList told;

        RunningSequence where() const;
    };

    /// Null if the run has ended or is ending.
    Run *find(quint64 operation);
    void advance(quint64 operation);
    void beginStep(Run &run);
    /// Whether the awaited device has answered. If not, `run` may be gone.
    bool finishAwait(Run &run);
    void onStepFinished(quint64 operation, const Report &report);
    /// Goes on with step `next` after a failure, which it logs with `text`.
    void goOn(Run &run, int next, const Report &failed, const QString &text);
    /// Empty unless a relay that the run has switched on has lost power, or may have.
    QString powerTrouble(const Run &run) const;
    /// Whether ending the run needs no alert: a person caused it or the run repeats, and it leaves
    /// no relay on.
    bool isExpectedEnd(const Run &run, const Request &cause) const;
    /// Whether a relay that the run was still to switch off may be on, and is not in `takenOver`.
    bool leavesRelayOn(const Run &run, const QList<Change> &takenOver) const;
    /// `cause` is for Report::cause, if `reason` will not do.
    void end(quint64 operation, const QString &reason, bool wasAsked, const QString &cause = {});
    void conclude(quint64 operation);

    Rack &m_rack;
    Clock &m_clock;
    std::map<quint64, Run> m_runs;
};

} // namespace rackpanel
