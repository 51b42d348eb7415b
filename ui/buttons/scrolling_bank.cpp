#include "ui/buttons/scrolling_bank.h"

#include "ui/buttons/panel_key.h"

#include <QKeyEvent>
#include <QScroller>

namespace rackpanel::ui {

ScrollingBank::ScrollingBank(QList<PanelKey *> keys) : m_keys(std::move(keys))
{
    setWidget(new QWidget);
    setFrameShape(NoFrame);
    setFocusPolicy(Qt::NoFocus);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOn);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    QScroller::grabGesture(viewport());
    viewport()->setAutoFillBackground(false);
    widget()->setAutoFillBackground(false);
    for (PanelKey *key : std::as_const(m_keys))
        key->setParent(widget());
}

void ScrollingBank::resizeEvent(QResizeEvent *event)
{
    constexpr QSize leastKey(96, 62);
    constexpr int spacing = 6;
    QScrollArea::resizeEvent(event);
    const QSize room = viewport()->size();
    const int count = static_cast<int>(m_keys.size());
    const int most = std::max(1, room.width() / (leastKey.width() + spacing));
    // Rows of eight or sixteen put the numbers where a hardware panel has them.
    const int columns = most >= 16 ? 16 : most >= 8 ? 8 : most;
    const int rows = (count + columns - 1) / columns;
    const QSize cell(room.width() / columns,
                     std::clamp(room.height() / rows, leastKey.height() + spacing, 120));
    for (int index = 0; index < count; ++index) {
        m_keys[index]->setFont(keyFont(font(), cell));
        m_keys[index]->setGeometry(index % columns * cell.width(), index / columns * cell.height(),
                                   cell.width() - spacing, cell.height() - spacing);
    }
    widget()->resize(room.width(), rows * cell.height() - spacing);
}

void ScrollingBank::keyPressEvent(QKeyEvent *event)
{
    // The arrow keys move between the keys, and must not scroll.
    event->ignore();
}

} // namespace rackpanel::ui
