#include "ui/relays/relay_board.h"

#include "ui/relays/relay_tile.h"

#include <QGridLayout>

namespace rackpanel::ui {

RelayBoard::RelayBoard(DeviceHandle &handle) : m_grid(new QGridLayout(this))
{
    m_grid->setContentsMargins({});
    m_grid->setSpacing(6);
    m_grid->setSizeConstraint(QLayout::SetNoConstraint);
    for (int relay = 1; relay <= handle.model().relays; ++relay)
        m_tiles << new RelayTile(handle, relay);
    arrange(4);
    connect(&handle, &DeviceHandle::reconfigured, this, &RelayBoard::fit);
}

QSize RelayBoard::minimumSizeHint() const
{
    return {200, m_grid->minimumSize().height()};
}

void RelayBoard::resizeEvent(QResizeEvent *)
{
    fit();
}

void RelayBoard::fit()
{
    // Wider tiles before shortened labels: two relays must never look alike.
    int widest = 0;
    for (const RelayTile *tile : std::as_const(m_tiles))
        widest = std::max(widest, tile->idealWidth());
    const int fitting = (width() + m_grid->spacing()) / (widest + m_grid->spacing());
    arrange(fitting >= 9 ? 8 : fitting >= 4 ? 4 : 2);
}

void RelayBoard::arrange(int columns)
{
    if (std::exchange(m_columns, columns) == columns)
        return;
    for (int index = 0; index < m_tiles.size(); ++index) {
        m_grid->removeWidget(m_tiles[index]);
        m_grid->addWidget(m_tiles[index], index / columns, index % columns);
        m_grid->setColumnStretch(index, index < columns ? 1 : 0);
    }
    updateGeometry();
}

} // namespace rackpanel::ui
