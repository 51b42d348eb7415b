#include "ui/relays/relay_board.h"

#include "ui/controller/label_editor.h"
#include "ui/relays/relay_tile.h"

#include <QGridLayout>

namespace rackpanel::ui {
namespace {

constexpr int tileGap = 6;

int tileColumns(int width, const QFontMetrics &font)
{
    const int fitting = (width + tileGap) / (9 * font.height() + tileGap);
    return fitting >= 10 ? 8 : fitting >= 4 ? 4 : 2;
}

} // namespace

int RelayBoard::heightFor(int width, bool large, const QFontMetrics &font)
{
    const int rows = k8090::relayCount / tileColumns(width, font);
    return rows * (RelayTile::heightFor(large, font) + tileGap) - tileGap;
}

RelayBoard::RelayBoard(DeviceHandle &handle, bool alwaysLarge) : m_grid(new QGridLayout(this))
{
    m_grid->setContentsMargins({});
    m_grid->setSpacing(tileGap);
    m_grid->setSizeConstraint(QLayout::SetNoConstraint);
    const auto labelPlace = [this](LabelKind, int relay) {
        const QRect tile = m_tiles.at(relay - 1)->geometry();
        return QRect(tile.x(), tile.y() + 2, tile.width(), fontMetrics().height() + 10);
    };
    for (int relay = 1; relay <= handle.model().relays; ++relay) {
        m_tiles << new RelayTile(handle, relay, alwaysLarge);
        connect(m_tiles.last(), &RelayTile::renameAsked, this, [this, &handle, relay, labelPlace] {
            LabelEditor::open(this, handle, LabelKind::Relay, relay, labelPlace);
        });
    }
    arrange(4);
}

void RelayBoard::resizeEvent(QResizeEvent *)
{
    arrange(std::min(tileColumns(width(), fontMetrics()),
                     height() > 2 * RelayTile::heightFor(false, fontMetrics()) ? 4 : 8));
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
    m_grid->activate();
}

} // namespace rackpanel::ui
