#include "core/rack/records/card_memory.h"

#include "core/device/relay_card.h"
#include "core/model/comparison.h"
#include "core/rack/rack.h"
#include "core/rack/records/alerting.h"
#include "core/rack/state_capture.h"

#include <QJsonDocument>

namespace rackpanel {
namespace {

bool isAsDelivered(const QJsonObject &settings)
{
    return std::all_of(settings.begin(), settings.end(), [](const QJsonValue &value) {
        return value.toInt() == k8090::factoryDelay.count() || value == keyword(ButtonMode::Toggle);
    });
}

} // namespace

CardMemory::CardMemory(Rack &rack)
    : m_rack(rack),
      m_file(CardRecord::pathFor(rack.document().path()), rack.document().disk(), rack.clock(),
             rack.document().path()),
      m_record(CardRecord::read(rack.document().path())),
      m_reviewing(rack.clock().createTimer([this] { review(); }))
{
    connect(&rack.document().writer(), &RoomWriter::written, this, &CardMemory::onWritten);
    connect(&rack, &Rack::deviceChanged, this, &CardMemory::onChanged);
    connect(&rack, &Rack::finished, this, &CardMemory::onFinished);
    connect(&rack, &Rack::started, this, [this](quint64 operation, const Request &request) {
        if (std::ranges::none_of(request.changes, &Change::isSetting))
            return;
        m_writing[operation] = devicesOf(request.changes);
        m_trialEnd = request.isTrial ? m_rack.clock().now() + 2min : m_trialEnd;
    });
}

QJsonObject CardMemory::reported(const QString &id) const
{
    const auto *card = qobject_cast<const RelayCard *>(m_rack.device(id));
    QJsonObject settings;
    for (int number = 1; card && number <= k8090::relayCount; ++number) {
        // A card can hold a delay of 0, which cannot be written back.
        if (const std::chrono::seconds delay = card->delay(number).value_or(0s); delay > 0s)
            CardRecord::store(settings, {id, number, StoreDelay{delay}});
        if (const std::optional<ButtonMode> mode = card->buttonMode(number))
            CardRecord::store(settings, {id, number, StoreButtonMode{*mode}});
    }
    return settings;
}

QJsonObject CardMemory::remembered(const QString &id) const
{
    return (m_rack.simulator(id) ? m_simulated : m_record.cards).value(id).toObject();
}

void CardMemory::remember(const QString &id, const QJsonObject &settings,
                          const SharedTask::Done &saved)
{
    if (std::exchange(m_record.isDamaged, false))
        logAndAlert(
            m_rack,
            {tr("Check the cards' settings, since %1 could not be read.").arg(m_file.path())});
    const QJsonObject before = m_record.cards;
    (m_rack.simulator(id) ? m_simulated : m_record.cards)[id] = settings;
    if (m_record.cards != before)
        m_file.save(std::bind_front(&CardRecord::toJson, m_record), saved);
    else if (saved)
        saved({});
}

void CardMemory::onChanged(const QString &id)
{
    QJsonObject settings = reported(id);
    if (std::exchange(m_seen[id], settings) == settings)
        return;
    const QJsonObject known = remembered(id);
    for (const QString &key : known.keys())
        settings[key] = known[key];
    remember(id, settings);
    // By then, the other card of a swapped pair has been read too.
    m_reviewing->start(500ms);
}

void CardMemory::onFinished(const Report &report)
{
    if (!m_writing.take(report.operation).isEmpty())
        m_reviewing->start({});
    for (const auto &[change, outcome] : report.items) {
        if (!change.isSetting() || !outcome.confirmed() || report.request.sequence
            || report.request.isTrial)
            continue;
        QJsonObject settings = remembered(change.device);
        CardRecord::store(settings, change);
        remember(change.device, settings);
    }
}

void CardMemory::onWritten(const Plan &plan, bool isApplied)
{
    const auto file = std::ranges::find(plan.files, m_file.path(), &FileEdit::path);
    if (!isApplied || file == plan.files.end())
        return;
    m_record = CardRecord::fromJson(QJsonDocument::fromJson(file->after.bytes()).object());
    m_seen.clear();
    m_reviewing->start({});
}

QList<Change> CardMemory::restoringChanges(const QString &id) const
{
    if (std::ranges::any_of(m_writing, [&id](const QStringList &ids) { return ids.contains(id); }))
        return {};
    const QJsonObject now = reported(id);
    QJsonObject differing = remembered(id);
    for (const QString &key : differing.keys()) {
        if (!now.contains(key) || now[key] == differing.value(key))
            differing.remove(key);
    }
    return CardRecord::changesFor(id, differing);
}

QStringList CardMemory::lookalikes(const QString &id) const
{
    const QJsonObject now = reported(id);
    QStringList ids =
        now.isEmpty() || now == remembered(id) ? QStringList() : m_record.cards.keys();
    ids.removeIf(
        [&](const QString &other) { return !m_rack.device(other) || remembered(other) != now; });
    return ids;
}

QString CardMemory::swappedWith(const QString &id) const
{
    QStringList ids = lookalikes(id);
    // Any spare has the factory's settings, so those need the other card to bear them out.
    ids.removeIf([&](const QString &other) {
        return m_rack.device(other)->isOnline() ? reported(other) != remembered(id)
                                                : isAsDelivered(remembered(other));
    });
    return ids.value(0);
}

void CardMemory::identify(const QString &id)
{
    const auto isUnread = [this](const QString &card) {
        return reported(card).size() < remembered(card).size();
    };
    const auto isOther = [own = remembered(id)](const QJsonValue &settings) {
        return settings != own;
    };
    // Cards that are set up alike cannot be told apart, so no time is spent on them.
    if (isIdentifying(id) || std::ranges::none_of(lookalikes(id) << id, isUnread)
        || std::none_of(m_record.cards.constBegin(), m_record.cards.constEnd(), isOther))
        return;
    m_identifying << id;
    m_rack.read({id}, ReadDepth::Settings, [this, id](const Outcome &) {
        m_rack.read(lookalikes(id), ReadDepth::Settings, [this, id](const Outcome &) {
            m_identifying.removeOne(id);
            if (Device *card = m_rack.device(id))
                card->reconsider();
        });
    });
}

void CardMemory::keep(const QString &id, const Requester &by, const SharedTask::Done &saved)
{
    const QJsonObject now = reported(id);
    if (now.isEmpty()) {
        saved(Error{tr("Nothing was kept, since the card has not told its settings.")});
        return;
    }
    if (now != remembered(id))
        m_rack.activity().add({.text = tr("%1: the room now remembers the card's own settings")
                                           .arg(m_rack.config().device(id)->title()),
                               .by = by,
                               .device = id});
    remember(id, now, saved);
    m_reviewing->start({});
}

void CardMemory::review()
{
    if (const Duration left = m_trialEnd - m_rack.clock().now(); left > 0s) {
        m_reviewing->start(left);
        return;
    }
    RackState state{.config = m_rack.config()};
    for (const DeviceConfig *card : m_rack.config().devices()) {
        if (!card->model->isSwitcher() && !reported(card->id).isEmpty())
            state.devices[card->id] = captureDevice(m_rack, card->id);
    }
    for (const QString &id : state.devices.keys()) {
        const QString text = settingsTrouble(id, state);
        if (std::exchange(m_told[id], text) == text)
            continue;
        emit m_rack.deviceChanged(id);
        // One alert serves both cards of a pair.
        if (const QString other = swappedWith(id);
            text.isEmpty() || !m_rack.isLive() || (other < id && swappedWith(other) == id))
            continue;
        logAndAlert(m_rack, {.text = text, .kind = "settings of " + id});
    }
}

} // namespace rackpanel
