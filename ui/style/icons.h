#pragma once

#include "ui/style/theme.h"

#include <QIcon>

namespace rackpanel::ui {

/// One of resources/icons, in a colour of whatever palette is current when it is drawn.
QIcon icon(const QString &name, QColor Theme::*colour = &Theme::text);
QIcon applicationIcon();
/// Draws an icon `size` wide around `centre`.
void paintIcon(QPainter &painter, const QString &name, QPoint centre, int size,
               const QColor &colour);

} // namespace rackpanel::ui
