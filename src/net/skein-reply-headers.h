/* What a reply's headers say about keeping it, and about asking again. For skein-client.c. */

#pragma once

#include "net/skein-cache.h"

#include <libsoup/soup.h>

/* Sets the expiry of @reply, and the validators that @headers have. FALSE if it must not be kept.
 */
gboolean skein_reply_read_headers (SkeinReply *reply, SoupMessageHeaders *headers);
/* Makes a request conditional: the server then answers 304 if @reply is still right. */
void skein_reply_add_validators (const SkeinReply *reply, SoupMessageHeaders *request_headers);
/* How long the server asks to be left alone; 0 if it does not. */
double skein_headers_get_retry_after_s (SoupMessageHeaders *headers);
