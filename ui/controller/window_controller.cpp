#include "ui/controller/window_controller.h"

#include "core/base/text.h"
#include "core/model/comparison.h"
#include "core/room/edits.h"
#include "ui/controller/restore_offer.h"
#include "ui/controller/result_notices.h"
#include "ui/controller/saving.h"
#include "ui/widgets/dialog.h"

#include <QCoreApplication>
#include <QTimer>

namespace rackpanel::ui {

WindowController::WindowController(Seat &seat) : m_seat(seat)
{
    connect(&seat, &Seat::deviceChanged, this, &WindowController::situationChanged);
    connect(&seat, &Seat::configChanged, this, &WindowController::situationChanged);
    connect(&seat, &Seat::serviceChanged, this, &WindowController::situationChanged);
    connect(&seat, &Seat::configChanged, this, &WindowController::reportFile);
    connect(&seat, &Seat::contactChanged, this, &WindowController::reportContact);
    connect(&seat, &Seat::configChanged, this, &WindowController::reviewStage);
    connect(&seat.presets(), &PresetCache::changed, this, &WindowController::reviewStage);
    connect(&seat, &Seat::renumbered, this, &WindowController::dropOldNumbers);
    tellOfResults(*this);
    offerRestoring(*this);
    QMetaObject::invokeMethod(this, &WindowController::reportFile, Qt::QueuedConnection);
}

QString WindowController::nameOf(const Requester &requester) const
{
    return requester.toText(m_seat.requester().window);
}

void WindowController::setTakeMode(bool on)
{
    if (!on) {
        m_stage.take();
        emit noticed({.topic = Notice::Topic::Stage});
    }
    if (std::exchange(m_takeMode, on) != on)
        emit modeChanged();
}

void WindowController::setMayEdit(bool may)
{
    if (std::exchange(m_mayEdit, may) == may)
        return;
    emit modeChanged();
    reportFile();
}

void WindowController::setDensity(Density density, bool isChosen)
{
    const bool wasChosen = std::exchange(m_isDensityChosen, isChosen);
    if (std::exchange(m_density, density) != density || wasChosen != isChosen)
        emit modeChanged();
}

bool WindowController::setPanelsHaveRoom(bool have)
{
    const Density before = panelDensity();
    m_panelsHaveRoom = have;
    if (panelDensity() == before)
        return false;
    emit modeChanged();
    return true;
}

void WindowController::chooseLevels(const QStringList &chosen, const QStringList &among)
{
    m_leftOut += among;
    m_leftOut.removeIf([&chosen](const QString &level) { return chosen.contains(level); });
    m_leftOut.removeDuplicates();
    emit levelsChosen();
}

void WindowController::setFilter(const QString &text)
{
    m_filter = text.trimmed();
    emit filterChanged();
}

bool WindowController::matchesFilter(const QString &text) const
{
    return !m_filter.isEmpty() && text.contains(m_filter, Qt::CaseInsensitive);
}

bool WindowController::asksAboutUnapplied(QWidget *parent, const std::function<void()> &then,
                                          const std::function<void()> &otherwise)
{
    if (m_unapplied.isEmpty())
        return false;
    const Dialog *question = confirm(
        parent, tr("Not Applied"), tr("What you have typed for the card is not applied yet."),
        tr("Drop It"), [this, then] {
            m_unapplied.clear();
            // Queued, since `then` may delete this controller.
            QMetaObject::invokeMethod(qApp, then, Qt::QueuedConnection);
        });
    connect(question, &QDialog::rejected, parent, otherwise);
    return true;
}

void WindowController::request(const QList<Change> &changes, Request::Kind kind,
                               const QString &title)
{
    const auto isLocked = [this](const Change &change) {
        return !state().lockReason(change.device, change.number).isEmpty();
    };
    // Submit a direct change to a locked target even in take mode, so that it is refused at once.
    if (m_takeMode && !(kind == Request::Kind::Direct && std::ranges::any_of(changes, isLocked)))
        stage(changes, kind);
    else
        sendUnlessItCuts(changes, [this, changes, kind, title] {
            m_seat.submit(
                {.changes = changes, .kind = kind, .title = title, .skipsFollowers = true});
        });
}

void WindowController::sendUnlessItCuts(const QList<Change> &changes,
                                        const std::function<void()> &send)
{
    if (const QStringList cuts = loadsCutShort(changes, state()); cuts.isEmpty())
        send();
    else
        emit confirmationNeeded(tr("It Is Running"), cuts.mid(0, 8).join('\n'), tr("Start Timer"),
                                send);
}

void WindowController::stage(QList<Change> changes, Request::Kind kind, const QString &via)
{
    QStringList skipped;
    changes.removeIf([&](const Change &change) {
        const DeviceConfig *card = change.mayPowerOn() ? config().device(change.device) : nullptr;
        const Interlock *group = card ? card->interlockOf(change.number) : nullptr;
        if (group && kind == Request::Kind::All)
            skipped << skipReason(change, *card);
        // Staging a relay to switch on unstages the other members of its interlock.
        for (const int other :
             group &&kind != Request::Kind::All ? group->relays.numbers() : QList<int>()) {
            if (const auto staged = m_stage.staged(change.device, other);
                staged && Change{.action = *staged}.mayPowerOn())
                m_stage.remove(change.device, other);
        }
        return group && kind == Request::Kind::All;
    });
    tellOfDropped(m_stage.add(changes, via));
    skipped.removeDuplicates();
    if (!skipped.isEmpty())
        emit noticed({.level = Notice::Level::Info, .lines = skipped});
}

void WindowController::tellOfDropped(const QStringList &sequences)
{
    QStringList lines;
    for (const QString &name : sequences)
        lines << tr("\"%1\" is no longer staged, since it sets something that you have now staged "
                    "anew. None of its steps will be taken.")
                     .arg(name);
    if (!lines.isEmpty())
        emit noticed({.topic = Notice::Topic::Stage, .lines = lines});
}

void WindowController::reviewStage()
{
    const QStringList lines = m_stagedPresets.dropOutdated(config(), m_seat.presets().index());
    if (!lines.isEmpty())
        emit noticed({.topic = Notice::Topic::Stage, .lines = lines});
}

void WindowController::dropOldNumbers(const QStringList &devices)
{
    // Its button may retry by the old numbers.
    emit noticed({});
    QList<Change> staged = m_stage.changes();
    for (const Request &sequence : m_stage.sequences())
        staged += sequence.allChanges();
    if (std::ranges::none_of(
            staged, [&devices](const Change &change) { return devices.contains(change.device); }))
        return;
    m_stage.take();
    emit noticed(
        {.topic = Notice::Topic::Stage,
         .lines = {
             tr("Nothing is staged any more, since the numbers may mean other cables now.")}});
}

void WindowController::recall(const QString &path)
{
    recall(path, {});
}

void WindowController::recall(const QString &path, const QByteArray &agreedTo)
{
    const PresetIndex::Entry *entry = m_seat.presets().refreshNow().entryAt(path);
    const Result<Preset> preset = entry ? entry->whole() : readPreset(path);
    const Result<Request> request = preflight(preset);
    if (!check(request))
        return;
    if (const QByteArray now = preset->confirm ? toBytes(*preset) : QByteArray(); now != agreedTo) {
        const QString verb = m_takeMode ? tr("Stage") : tr("Recall");
        if (agreedTo.isEmpty())
            emit confirmationNeeded(tr("%1 Preset").arg(verb),
                                    tr("%1 \"%2\"?").arg(verb, preset->name), verb,
                                    [this, path, now] { recall(path, now); });
        else
            emit noticed({.lines = {tr("\"%1\" was not recalled, since its file changed while you "
                                       "were being asked.")
                                        .arg(preset->name)}});
        return;
    }
    emit noticed({});
    if (m_takeMode)
        m_stagedPresets.remember(*preset, *request);
    if (!m_takeMode) {
        m_seat.submit(*request);
    } else if (request->sequence) {
        tellOfDropped(m_stage.addSequence(*request));
    } else {
        stage(request->changes, request->kind, request->via);
    }
    emit recalled();
}

Result<Request> WindowController::preflight(const Result<Preset> &preset) const
{
    return preset ? recallRequest(*preset, config(), &m_seat.presets().index()) : preset.error();
}

void WindowController::take()
{
    sendUnlessItCuts(m_stage.changes(), [this] { sendStaged(); });
}

void WindowController::sendStaged()
{
    if (m_stage.size() == 0)
        return;
    emit noticed({});
    // A preset may have been edited too recently for the file watcher to have told of it.
    const std::pair shown(m_stage.size(), m_stage.changes());
    m_seat.presets().refreshNow();
    if (std::pair(m_stage.size(), m_stage.changes()) != shown) {
        emit noticed({.lines = {tr("Nothing was sent, since a staged preset has just been changed "
                                   "or deleted. Check what is still staged.")}});
        return;
    }
    emit noticed({.topic = Notice::Topic::Stage});
    // Keep the staged changes until they can be sent.
    if (!m_seat.isConnected()) {
        emit noticed({.lines = {tr("Nothing was sent. %1").arg(m_seat.contact().trouble)}});
        return;
    }
    const QList<Request> sequences = m_stage.sequences();
    if (const QList<Change> changes = m_stage.take(); !changes.isEmpty())
        m_seat.submit({.changes = changes,
                       .kind = Request::Kind::Bulk,
                       .title = tr("Take"),
                       .skipsFollowers = true});
    for (const Request &sequence : sequences)
        m_seat.submit(sequence);
}

void WindowController::setLocked(const QString &device, int number, bool locked)
{
    if (locked)
        inform(tr("A lock stops every change made through Rackpanel. It cannot stop the device's "
                  "own buttons or a running timer."));
    else
        emit noticed({});
    const DeviceConfig &before = *config().device(device);
    const auto setBack = [number, locked](DeviceConfig &edited) {
        edited.locked =
            locked ? edited.locked - ChannelSet{number} : edited.locked | ChannelSet{number};
    };
    const EditHistory::Step step{
        (locked ? tr("%1, %2: locked") : tr("%1, %2: unlocked"))
            .arg(before.title(), before.mention(before.channelKind(), number)),
        ofRack(deviceEdit(device, setBack))};
    // A client's lock is in no file.
    const bool isEdit = state().device(device).locked.contains(number) != locked;
    m_seat.request(requests::Lock{device, {number}, locked}, this,
                   [this, step, isEdit](const Result<> &result) {
                       if (check(result) && isEdit)
                           m_edits.record(step);
                   });
}

void WindowController::inform(const QStringList &lines)
{
    constexpr std::chrono::seconds lasting(20);
    emit noticed(
        {.level = Notice::Level::Info, .lines = lines, .revise = [end = QDeadlineTimer(lasting)] {
             return end.hasExpired() ? std::optional(Notice()) : std::nullopt;
         }});
    QTimer::singleShot(lasting + 2s, this, &WindowController::situationChanged);
}

void WindowController::ask(const SeatRequest &request, const QString &title)
{
    m_seat.request(request, this, [this, title](const Result<> &result) {
        if (check(result) && !title.isEmpty())
            m_edits.recordLasting(title);
    });
}

void WindowController::reportContact()
{
    Notice notice{.topic = Notice::Topic::Holder};
    if (!m_seat.isConnected())
        notice.lines = {
            m_seat.contact().trouble,
            tr("Until that changes, the rack's state is not known and nothing is sent.")};
    emit noticed(notice);
}

void WindowController::reportHolds()
{
    QStringList lines;
    for (const Hold &hold : holdsOf(config()))
        lines << tr("%1 Line %2 of the rack file is not understood.")
                     .arg(hold.consequence, num(hold.doubt.line));
    if (std::exchange(m_holds, lines) != lines)
        emit noticed({.topic = Notice::Topic::Holds,
                      .lines = lines.mid(0, 8),
                      .verb = tr("Show…"),
                      .act = [this] { emit holdsAsked(); }});
}

void WindowController::reportFile()
{
    reportHolds();
    if (std::exchange(m_warnings, config().warnings) != config().warnings)
        emit noticed(
            {.topic = Notice::Topic::Warnings, .level = Notice::Level::Info, .lines = m_warnings});
    const std::pair now(m_seat.fileTrouble(), m_mayEdit);
    if (std::exchange(m_toldOfFile, now) == now)
        return;
    Notice notice{.topic = Notice::Topic::RackFile};
    if (const QString &trouble = m_seat.fileTrouble(); !trouble.isEmpty())
        notice.lines = {tr("The rack file cannot be read. The rack goes by its last good version, "
                           "and edits wait until the file is mended."),
                        trouble};
    if (m_mayEdit) {
        notice.verb = tr("Restore the Rack Shown");
        notice.act = [this] {
            const auto tell = [this](const Saved &saved) {
                if (!saved.copy.isEmpty())
                    inform(tr("The unreadable file is kept as %1.").arg(saved.copy));
            };
            saveEdit(*this, nullptr, replaceUnreadableRack(), {tell});
        };
    }
    emit noticed(notice);
}

} // namespace rackpanel::ui
