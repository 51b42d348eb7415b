#include "ui/style/icons.h"

#include <QGuiApplication>
#include <QIconEngine>
#include <QPainter>
#include <QPixmapCache>
#include <QSvgRenderer>

// A static library's resources are linked only if something names them, outside any namespace.
static void linkIconResources()
{
    Q_INIT_RESOURCE(icons);
}

namespace rackpanel::ui {
namespace {

/// An invalid colour keeps the picture's own.
QPixmap rendered(const QString &name, int size, const QColor &colour)
{
    const QString key = name + QString::number(size) + colour.name();
    QPixmap pixmap;
    if (size < 1 || QPixmapCache::find(key, &pixmap))
        return pixmap;
    linkIconResources();
    pixmap = QPixmap(size, size);
    pixmap.fill(Qt::transparent);
    QPainter painter(&pixmap);
    QSvgRenderer(":/icons/" + name + ".svg").render(&painter);
    if (colour.isValid()) {
        painter.setCompositionMode(QPainter::CompositionMode_SourceIn);
        painter.fillRect(pixmap.rect(), colour);
    }
    painter.end();
    QPixmapCache::insert(key, pixmap);
    return pixmap;
}

class TintedIcon final : public QIconEngine
{
public:
    TintedIcon(QString name, QColor Theme::*colour) : m_name(std::move(name)), m_colour(colour) {}

    QIconEngine *clone() const override { return new TintedIcon(m_name, m_colour); }

    void paint(QPainter *painter, const QRect &rect, QIcon::Mode mode, QIcon::State) override
    {
        paintIcon(*painter, m_name, rect.topLeft() + QPoint(rect.width() / 2, rect.height() / 2),
                  std::min(rect.width(), rect.height()), colourFor(mode));
    }

    QPixmap pixmap(const QSize &size, QIcon::Mode mode, QIcon::State) override
    {
        return rendered(m_name, std::min(size.width(), size.height()), colourFor(mode));
    }

private:
    QColor colourFor(QIcon::Mode mode) const
    {
        const QPalette palette = QGuiApplication::palette();
        if (mode == QIcon::Disabled)
            return palette.color(QPalette::Disabled, QPalette::Text);
        return mode == QIcon::Selected ? palette.color(QPalette::HighlightedText)
                                       : Theme(palette).*m_colour;
    }

    QString m_name;
    QColor Theme::*m_colour;
};

} // namespace

QIcon icon(const QString &name, QColor Theme::*colour)
{
    return QIcon(new TintedIcon(name, colour));
}

QIcon applicationIcon()
{
    // Window managers ask for a list of sizes, which an engine that scales freely does not have.
    QIcon result;
    for (const int size : {16, 32, 64, 128})
        result.addPixmap(rendered("rackpanel", size, {}));
    return result;
}

void paintIcon(QPainter &painter, const QString &name, QPoint centre, int size,
               const QColor &colour)
{
    painter.drawPixmap(
        QRect(centre - QPoint(size / 2, size / 2), QSize(size, size)),
        rendered(name, qRound(size * painter.device()->devicePixelRatioF()), colour));
}

} // namespace rackpanel::ui
