#include "core/rack/rack.h"

#include "core/base/logging.h"
#include "core/device/relay_card.h"
#include "core/rack/operations/operation.h"
#include "core/rack/records/activity_texts.h"
#include "core/rack/records/alerting.h"
#include "core/rack/records/history.h"
#include "core/rack/watch/interlock_guard.h"
#include "core/rack/watch/relay_watch.h"
#include "core/sim/simulated_device.h"

#include <QPointer>

namespace rackpanel {

Rack::Rack(std::unique_ptr<RoomDocument> document, Clock &clock, DevicePool::Connector connector)
    : m_document(std::move(document)),
      m_alerts(AlertList::pathFor(m_document->path()), m_document->disk(), clock),
      m_gate(clock),
      m_locks(*m_document, m_activity),
      m_stalls(clock),
      m_timeliness(m_stalls, clock),
      m_pool(clock, std::move(connector)),
      m_clock(clock),
      m_monitorRest(clock.createTimer([this] { monitorAll(); }))
{
    if (!m_document->path().isEmpty())
        m_activity.writeTo(ActivityLog::pathFor(m_document->path()), m_document->disk());
    logActivityOf(*this);
    alertOnFailures(*this);
    m_history = std::make_unique<History>(*this);
    connect(&m_pool, &DevicePool::added, this, &Rack::adopt);
    connect(&m_locks, &Locks::changed, this, &Rack::deviceChanged);
    connect(&m_stalls, &StallWatch::stalled, this, &Rack::onStalled);
    connect(m_document.get(), &RoomDocument::changed, this, &Rack::onConfigChanged);
    connect(m_document.get(), &RoomDocument::repointed, this, [this] {
        m_activity.addFailure(tr("%1 leads to another file now. This program stays with %2 until "
                                 "it is restarted.")
                                  .arg(m_document->location().named, m_document->path()));
    });
    followEdits();
    m_pool.reconcile(config());
}

Rack::~Rack()
{
    // End everything here, while the members that receive the last reports still exist.
    m_closing = true;
    m_sequencer.endAll(tr("The program that held the rack has closed."));
    m_pool.clear();
    m_reports.flush();
}

void Rack::setClosing(bool closing)
{
    m_closing = closing;
    m_guard.setClosing(closing);
    if (closing)
        m_sequencer.endAll(tr("The program that holds the rack is closing."));
}

void Rack::goLive()
{
    if (std::exchange(m_live, true))
        return;
    m_liveSince = m_clock.now();
    new InterlockGuard(*this);
    new RelayWatch(*this);
    alertOnFiles(*this);
    monitorAll();
    m_document->watch();
}

bool Rack::isStarting() const
{
    return m_live && m_clock.now() < m_liveSince + 2s
           && std::ranges::any_of(m_pool.devices(), [](const Device *each) {
                  return each->state() != Device::State::Offline && !each->isRead();
              });
}

void Rack::monitorAll()
{
    // Opening a port takes the system a while, so a large rack opens over several turns of the
    // loop.
    const Duration pause = m_clock.now() + 5ms;
    for (const DeviceConfig *each : config().devices()) {
        Device &next = *device(each->id);
        if (next.line().state() == Line::State::Closed && m_clock.now() > pause) {
            m_monitorRest->start(1ms);
            return;
        }
        next.monitor();
    }
}

void Rack::onConfigChanged()
{
    const bool devicesDiffer = m_pool.reconcile(config());
    if (devicesDiffer)
        emit devicesChanged();
    emit configChanged();
    if (devicesDiffer && m_live)
        monitorAll();
    reconsiderAll();
}

void Rack::reconsiderAll() const
{
    for (Device *each : m_pool.devices())
        each->reconsider();
}

void Rack::onStalled(const StallWatch::Stall &stall)
{
    m_sequencer.endAll(m_stalls.staleReason());
    reconsiderAll();
    if (!m_live)
        return;
    m_activity.addFailure(m_stalls.staleReason());
    // After a sleep, a serial server would deliver old button presses, and a USB port may be deaf.
    for (Line *line : stall.slept ? lines() : QList<Line *>())
        line->renew();
    for (Device *each : m_pool.devices()) {
        if (each->isOnline())
            each->read(Device::Depth::State, {});
    }
}

void Rack::adopt(const QString &id, Device *device)
{
    connect(device, &Device::changed, this, [this, id] { emit deviceChanged(id); });
    connect(device, &Device::stateChanged, this, [this, id] { emit deviceStateChanged(id); });
    connect(device, &Device::moved, this,
            [this, id](const Movement &movement) { emit moved(id, movement); });
    if (const SimulatedDevice *unit = simulator(id))
        connect(unit, &SimulatedDevice::changed, device, &Device::changed);
    if (const auto *card = qobject_cast<RelayCard *>(device)) {
        connect(card, &RelayCard::relaysReported, this,
                [this, id](bool isLiveChange) { emit relaysReported(id, isLiveChange); });
        connect(card, &RelayCard::buttonPressed, this,
                [this, id](int button) { emit buttonChanged(id, button, true); });
        connect(card, &RelayCard::buttonReleased, this,
                [this, id](int button) { emit buttonChanged(id, button, false); });
    }
}

void Rack::withFreshFiles(PresetCache *presets, QObject *context, const ReadGate::Command &command)
{
    QList<ReadGate::Read> reads{std::bind_front(&RoomDocument::refresh, m_document.get())};
    Duration patience = ReadGate::shortPatience;
    if (presets) {
        reads << std::bind_front(&PresetCache::refresh, presets);
        // Wait longer for the first scan, since there are no presets in memory to fall back on.
        patience = presets->index().isScanned() ? 1s : StallWatch::limit;
    }
    m_gate.add(reads, patience, context, command);
}

quint64 Rack::submit(Request request, QObject *context, const Finished &finished, Await await)
{
    const auto hold = m_reports.hold();
    m_timeliness.stamp(request.origin);
    if (!request.skipsFollowers)
        request.changes = withFollowers(request.changes, config());
    const quint64 id = ++m_lastOperation;
    m_callers[id] = {context ? context : this, finished};
    m_running += request.sequence ? 0 : 1;
    qCDebug(rackLog) << "operation" << id << "from" << request.by().toText() << request.title;
    emit started(id, request);
    for (const Change &change : std::as_const(request.changes)) {
        if (!change.isRelayOff() && !change.as<Route>())
            m_cards.identify(change.device);
    }
    const auto ended = [this](const Report &report) {
        m_reports.run([this, report] { conclude(report); });
    };
    if (!request.sequence)
        Operation::start(*this, m_guard, id, std::move(request), ended);
    else if (m_sequencer.start(id, request, ended) && await == Await::Start)
        m_reports.run([this, report = Report{id, request}] { answerCaller(report); });
    return id;
}

void Rack::conclude(const Report &report)
{
    m_running -= report.request.sequence ? 0 : 1;
    emit finished(report);
    answerCaller(report);
    if (m_running == 0)
        emit idle();
}

void Rack::answerCaller(const Report &report)
{
    if (const Caller caller = m_callers.take(report.operation); caller.context && caller.finished)
        caller.finished(report);
}

void Rack::withdraw(quint64 operation)
{
    m_sequencer.abandon(operation);
    m_guard.withdraw(operation);
    if (isBusy())
        reconsiderAll();
}

void Rack::read(const QStringList &ids, Device::Depth depth, QObject *context,
                const std::function<void()> &done) const
{
    // Queued, so that the caller does not run inside a line that is busy with the last answer.
    read(ids, depth, [context = QPointer(context), done](const Outcome &) {
        if (context)
            QMetaObject::invokeMethod(context, done, Qt::QueuedConnection);
    });
}

void Rack::read(const QStringList &ids, Device::Depth depth, const Done &done) const
{
    const Done each = whenAll(ids.size() + 1, done);
    for (const QString &id : ids) {
        if (Device *found = device(id))
            found->read(depth, each);
        else
            each({});
    }
    each({});
}

} // namespace rackpanel
