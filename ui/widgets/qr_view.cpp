#include "ui/widgets/qr_view.h"

#include "core/base/qr.h"
#include "ui/widgets/plain_text.h"

#include <QPainter>

namespace rackpanel::ui {

QrView::QrView(QString placeholder) : m_placeholder(std::move(placeholder))
{
    setAccessibleName(tr("QR code"));
    setFixedSize(270, 270);
}

void QrView::setContent(const QString &text)
{
    const Result<QList<QBitArray>> rows = text.isEmpty() ? QList<QBitArray>() : qrCode(text);
    const int size = rows ? static_cast<int>(rows->size()) : 0;
    m_trouble = rows.error().text;
    m_code = QImage(size, size, QImage::Format_RGB32);
    // Black on white in any theme, since not every camera reads the reverse.
    for (int y = 0; y < size; ++y) {
        for (int x = 0; x < size; ++x)
            m_code.setPixelColor(x, y, rows->at(y)[x] ? Qt::black : Qt::white);
    }
    update();
}

void QrView::paintEvent(QPaintEvent *)
{
    QPainter painter(this);
    const Theme theme(palette());
    paintCard(painter, rect(), m_code.isNull() ? theme.cell : Qt::white, theme.line);
    if (m_code.isNull()) {
        paintLines(painter, rect().adjusted(20, 20, -20, -20),
                   m_trouble.isEmpty() ? m_placeholder : m_trouble, font(), theme.muted,
                   Qt::AlignCenter);
        return;
    }
    const int modulePixels = (width() - 8) / m_code.width();
    QRect place(QPoint(), m_code.size() * modulePixels);
    place.moveCenter(rect().center());
    painter.drawImage(place, m_code);
}

} // namespace rackpanel::ui
