/* Standard input, output and error, which a parent may have left closed. */
#ifndef KMPGREP_BASE_DESCRIPTORS_H
#define KMPGREP_BASE_DESCRIPTORS_H

/* Keeps the numbers of closed ones from going to the first files that are opened. Reading or
 * writing one still fails with EBADF. Call it before anything else. */
void descriptors_reserve_standard(void);

#endif
