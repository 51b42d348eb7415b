#pragma once

#include "core/model/change.h"
#include "core/model/running_sequence.h"
#include "core/rack/sequences/device_wait.h"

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
    /// Ends the earlier sequences whose remaining steps contradict `changes`.
    void giveWay(const Precedence &precedence, const Request &request,
                 const QList<Change> &changes);
    /// The changes that the sequence has yet to make; empty if it has ended.
    QList<Change> changesAhead(quint64 operation);

signals:
    void changed();
    /// A sequence has been accepted. Rack::finished() is emitted for refused ones too.
    void began(quint64 operation, const rackpanel::Request &request);
    /// A step has failed in whole or in part, and the sequence goes on. Emitted once per cause.
    void wentOnAfter(const rackpanel::Report &step, const rackpanel::Request &sequence);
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
        std::unique_ptr<DeviceWait> awaiting;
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
    /// Whether the awaited device has answered. If not, the step has failed, and `run` may be gone.
    bool finishAwait(Run &run);
    void onStepFinished(quint64 operation, const Report &report);
    void tellOnce(Run &run, const Report &report, const QString &text);
    /// Whether ending the run needs no alert: a person caused it or the run repeats, and it leaves
    /// no relay on.
    bool isExpectedEnd(const Run &run, const Request &cause);
    /// Whether a relay that the run was still to switch off may be on, and is not in `takenOver`.
    bool leavesRelayOn(const Run &run, const QList<Change> &takenOver);
    void end(quint64 operation, const QString &reason, bool wasAsked);
    void conclude(quint64 operation);

    Rack &m_rack;
    Clock &m_clock;
    std::map<quint64, Run> m_runs;
};

} // namespace rackpanel
