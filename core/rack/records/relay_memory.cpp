#include "core/rack/records/relay_memory.h"

#include "core/device/relay_card.h"
#include "core/rack/rack.h"
#include "core/storage/storage.h"

#include <QJsonDocument>

namespace rackpanel {

RelayMemory::RelayMemory(Rack &rack)
    : m_rack(rack),
      m_path(dataFileOf(rack.document().path(), "relays", ".json")),
      m_queue(rack.document().disk().createQueue(Disk::Use::Write))
{
    connect(&rack, &Rack::relaysReported, this, &RelayMemory::note);
    m_queue->run(std::bind_front(readFile, m_path), [this](const Result<QByteArray> &bytes) {
        m_relaysOn = QJsonDocument::fromJson(bytes ? *bytes : QByteArray()).object();
        for (const DeviceConfig *device : m_rack.config().devices()) {
            if (m_rack.device(device->id)->isRead())
                note(device->id);
        }
    });
}

void RelayMemory::note(const QString &id)
{
    const auto *card = qobject_cast<const RelayCard *>(m_rack.device(id));
    // A simulator starts afresh with each holder.
    if (!m_relaysOn || !card || m_rack.simulator(id))
        return;
    const ChannelSet on = card->relaysOn();
    const QJsonValue stored = m_relaysOn->value(id);
    const ChannelSet moved = on ^ ChannelSet::fromBits(stored.toInteger());
    for (const int relay :
         stored.isDouble() && !m_met.contains(id) ? moved.numbers() : QList<int>())
        m_rack.activity().add(
            {.text = toText(Change{id, relay, SwitchRelay{on.contains(relay)}}, m_rack.config()),
             .by = tr("while Rackpanel was not running"),
             .device = id,
             .number = relay});
    m_met << id;
    if (stored.isDouble() && moved.isEmpty())
        return;
    m_relaysOn->insert(id, static_cast<qint64>(on.bits()));
    m_writing.request();
}

void RelayMemory::write(const SharedTask::Done &done)
{
    m_queue->run(std::bind_front(writeUnsynced, m_path,
                                 QJsonDocument(m_relaysOn.value_or(QJsonObject())).toJson()),
                 done);
}

} // namespace rackpanel
