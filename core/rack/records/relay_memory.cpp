#include "core/rack/records/relay_memory.h"

#include "core/device/relay_card.h"
#include "core/rack/rack.h"
#include "core/storage/storage.h"

namespace rackpanel {

RelayMemory::RelayMemory(Rack &rack)
    : m_rack(rack),
      m_file(dataFileOf(rack.document().path(), "relays", ".json"), rack.document().disk(),
             rack.clock()),
      m_relaysOn(StateFile::read(m_file.path()).value_or(QJsonObject()))
{
    connect(&rack, &Rack::relaysReported, this, &RelayMemory::note);
}

void RelayMemory::note(const QString &id)
{
    // A simulator starts afresh with each holder.
    if (m_rack.simulator(id))
        return;
    const ChannelSet on = qobject_cast<const RelayCard *>(m_rack.device(id))->relaysOn();
    const QJsonValue stored = m_relaysOn.value(id);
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
    m_relaysOn[id] = static_cast<qint64>(on.bits());
    // A sync for each switching would cost more than a line of the log is worth.
    m_file.saveDraft([relaysOn = m_relaysOn] { return relaysOn; });
}

} // namespace rackpanel
