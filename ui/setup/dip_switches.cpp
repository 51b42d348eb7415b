#include "ui/setup/dip_switches.h"

#include "core/base/text.h"
#include "ui/widgets/plain_text.h"

#include <QPainter>

namespace rackpanel::ui {
namespace {

constexpr int dipPitch = 24;
constexpr int dipLegend = 36;

} // namespace

DipSwitches::DipSwitches()
{
    setFixedSize(dipLegend + 8 * dipPitch + 8, 66);
    setAccessibleName(tr("DIP switches"));
}

void DipSwitches::setMachine(const Model &model, std::optional<int> machine)
{
    m_positions = model.dipSwitches && machine ? model.dipSwitches(*machine) : QList<DipPosition>();
    setAccessibleDescription(machine ? model.dipText(*machine) : QString());
    setToolTip(accessibleDescription());
    setVisible(!m_positions.isEmpty());
    update();
}

void DipSwitches::paintEvent(QPaintEvent *)
{
    const Theme theme(palette());
    const QFont small = scaled(font(), 0.85, QFont::Bold);
    const QColor housing(0x24, 0x5A, 0xA8);
    QPainter painter(this);
    paintCard(painter, rect(), housing);
    paintElided(painter, QRect(6, 8, dipLegend - 4, 18), tr("ON"), small, Qt::white);
    paintElided(painter, QRect(6, 26, dipLegend - 4, 18), tr("OFF"), small, Qt::white);
    for (int index = 0; index < m_positions.size(); ++index) {
        const QRect slot(dipLegend + index * dipPitch + 4, 8, dipPitch - 8, 36);
        painter.fillRect(slot, housing.darker(200));
        if (m_positions[index] == DipPosition::NotAnAddressSwitch)
            paintElided(painter, slot, "–", small, Qt::white, Qt::AlignHCenter);
        else
            painter.fillRect(QRect(slot.left() + 2,
                                   slot.top() + (m_positions[index] == DipPosition::On ? 2 : 19),
                                   slot.width() - 4, 15),
                             Qt::white);
        paintElided(painter, QRect(slot.left(), slot.bottom() + 3, slot.width(), 16),
                    num(index + 1), small, Qt::white, Qt::AlignHCenter);
    }
}

} // namespace rackpanel::ui
